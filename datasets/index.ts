export type { ArqueroTable } from './arrow/open-arquero.ts';
export {
  type CatalogSources,
  createCatalog,
  type DatabaseSources,
  type NamedBytes,
  type Replacement,
} from './catalog.ts';
export { describeFile, type FieldDescription, type FileDescription } from './describe.ts';
export { KeptFile } from './kept-file.ts';
export { MAX_FILE_BYTES, openBytes } from './open-bytes.ts';
export { packBundle, unpackBundle } from './bundle/bundle.ts';
export { isBundle, openBundle } from './bundle/open-bundle.ts';
export { fileOfRecords, packShared, unpackShared } from './shared/packing.ts';
export type { SharedFile } from './shared/shared-file.ts';
export { remembering } from './remembering.ts';
export {
  type Cell,
  type Database,
  type DatabaseTable,
  DEFAULT_QUERY_SECONDS,
  type Pushdown,
  queryFault,
  quoteName,
  type ResultColumn,
  type RowSink,
  timeLimitFault,
} from './database/driver.ts';
export { sqliteColumn } from './database/sqlite/result-column.ts';
export { type Dialect, ONE_SELECT, statementOf } from './database/sql-text.ts';
export * from './user-files/index.ts';
