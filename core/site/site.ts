import { type Tree } from '../document/read-yaml.ts';
import { type LayoutSpec } from '../layout/schema.ts';

/** What an operator sets for all reports. It is plain data, so that a worker can be sent it. */
export interface Site {
  /** Each of its keys stands where a transaction's layout lacks it. Its logos are data: URLs. */
  readonly layout?: LayoutSpec;
  /** The site file's values with its logos inside, from which `siteOf` makes the same site anywhere. */
  readonly tree: Tree;
}
