import { type LayoutSpec } from './schema.ts';

/** A result's layout, with the values that it needs. */
export interface Design {
  /** The notebook's layout over the site's. */
  readonly spec: LayoutSpec;
}
