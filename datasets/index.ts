export type { ArqueroTable } from './arrow/open-arquero.ts';
export { type CatalogSources, createCatalog, type NamedBytes, type Replacement } from './catalog.ts';
export { describeFile, type FieldDescription, type FileDescription } from './describe.ts';
export { MAX_FILE_BYTES, openBytes } from './open-bytes.ts';
export { isBundle, packBundle, unpackBundle } from './bundle/bundle.ts';
export { remembering } from './remembering.ts';
