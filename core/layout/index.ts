export { type Attributes, COLORS, type LookName, LOOKS } from './attributes.ts';
export type { Design } from './design.ts';
export type { ElementSpec, ItemSpec, LayoutSpec } from './schema.ts';
