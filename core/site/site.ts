import { type LayoutSpec } from '../layout/schema.ts';

/** What an operator sets for all reports. */
export interface Site {
  /** Each of its keys stands where a transaction's layout lacks it. Its logos are data: URLs. */
  readonly layout?: LayoutSpec;
}
