export type { ArqueroTable } from './arrow/open-arquero.ts';
export { type CatalogSources, createCatalog, type NamedBytes, type Replacement } from './catalog.ts';
export { describeFile, type FileDescription } from './describe.ts';
export { MAX_FILE_BYTES, openBytes } from './open-bytes.ts';
