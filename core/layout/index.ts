export { type Attributes, COLORS, type LookName, LOOKS } from './attributes.ts';
export { type Design, type DesignElement, type DesignItem, type DesignValue, isValue, type Piece } from './design.ts';
export {
  atSite,
  carriedLevel,
  type ElementKind,
  elementsOf,
  isForward,
  isPaged,
  itemsOf,
  linesOf,
  linesOfItem,
  type WrittenItem,
} from './elements.ts';
export { logoLength } from './logo.ts';
export { type Claim, type Extent, placeItems, type Placing } from './place.ts';
export { claimOf, overlapErrors, widthErrors } from './room.ts';
export type { ElementSpec, ItemSpec, LayoutSpec } from './schema.ts';
export { escapedText, readText } from './texts.ts';
