export * from './burst/index.ts';
export * from './chains/index.ts';
export * from './changes/index.ts';
export * from './charts/index.ts';
export * from './descriptors/index.ts';
export * from './dummy/index.ts';
export * from './exits/index.ts';
export * from './layout/index.ts';
export * from './letters/index.ts';
export * from './maintenance/index.ts';
export * from './profiles/index.ts';
export * from './locks/index.ts';
export * from './prototype/index.ts';
export * from './site/index.ts';
export * from './superfiles/index.ts';
export * from './tabular/index.ts';
export type { Catalog, DataFile, Field, Progress, Records } from './columns/catalog.ts';
export { compacted } from './columns/compact.ts';
export type { FieldTest, Filter, Narrowing, Parameter, Query, TableDescription } from './columns/database.ts';
export {
  gatherValues,
  inLists,
  type Nested,
  nestedAt,
  spreadOccurrences,
  takeValues,
  type Values,
} from './columns/occurrences.ts';
export { Dictionary, DictionaryBuilder } from './columns/dictionary.ts';
export {
  arrowTable,
  type Column,
  columnAt,
  decimalAt,
  decimalWords,
  FORMAT_KEY,
  gather,
  narrowest,
  type Numbers,
  store,
  storeIntegers,
  storeNumbers,
  storeText,
  validityOf,
} from './columns/store.ts';
export {
  distinct,
  doubles,
  type DoubleVector,
  type Extremes,
  extremes,
  integers,
  isTextual,
  magnitude,
  mapDistinct,
  type Rows,
  sequence,
  take,
  type TextVector,
  usedCodes,
  valueAt,
  type Vector,
  vectorOf,
} from './columns/vector.ts';
export type { Placed } from './columns/placed.ts';
export {
  type Details,
  type Diagnostic,
  error,
  FanfoldError,
  fault,
  isError,
  type Path,
  type Span,
  warning,
} from './diagnostics/diagnostic.ts';
export { advice, counted, grouped, listed, nearest, quoted } from './diagnostics/wording.ts';
export { CONNECTION_ADVICE, isConnectionName, isDatabaseUrl } from './document/connection.ts';
export { located, locating, type Notebook, parseNotebook, transactionIndex } from './document/notebook.ts';
export type { FieldSpec, FileSpec } from './document/file-schema.ts';
export { type NotebookDocument, notebookJsonSchema, type Options, type TransactionSpec } from './document/schema.ts';
export { type CsvOptions, readCsvDelimiter } from './document/csv-options.ts';
export { PAPER_SIZES, paperSize } from './document/paper.ts';
export { readYaml, type Tree } from './document/read-yaml.ts';
export { KEY_OF, locate, type Source } from './document/source.ts';
export { validate } from './document/validate.ts';
export {
  type Arithmetic,
  readArithmetic,
  readOccurrences,
  readProcessingSequence,
  readSequence,
  readSortCode,
  type Sequence,
  type SortCode,
  SYSTEM_FUNCTIONS,
  type SystemFunction,
} from './document/worksheet-codes.ts';
export { type Drift, IMPACTS, withEachDriftOnce } from './drift/drift.ts';
export { parseMemory } from './drift/memory.ts';
export { updatedMemories } from './drift/remember.ts';
export { IMPACT_WORDS, placesOf } from './drift/status.ts';
export {
  type BreakLevel,
  fitted,
  type FunctionValues,
  parentGroups,
  type Result,
  type ResultField,
  type Stage,
  type TableColumn,
  tableOf,
} from './engine/result.ts';
export { countSelected, MAX_LINKED_RECORDS, runPlan, type RunSettings } from './engine/run.ts';
export { applyFunction } from './engine/system-functions.ts';
export { named, nameKey, reference, typedName } from './language/names.ts';
export { readSubscripts, subscriptText } from './language/subscripts.ts';
export { FUNCTIONS, RESERVED, type Subscript } from './language/syntax.ts';
export { type Token, tokenize } from './language/tokens.ts';
export { type EditorKind, type Next, type Operand, PARSERS, whatNext } from './language/what-next.ts';
export { compileMask, type Mask, type MaskLoss } from './masks/mask.ts';
export { spreadsheetFormat } from './masks/spreadsheet-format.ts';
export { MaskProblem } from './masks/tokens.ts';
export { interfieldStatements } from './planning/interfield.ts';
export { otherMentions } from './planning/mentions.ts';
export type { Plan } from './planning/plan.ts';
export { hasQuery, openQuery, queryName } from './planning/query.ts';
export type { Planning } from './planning/plan-transaction.ts';
export { type Entry, type Mention, namesIn, Scope } from './planning/scope.ts';
export { type Environment, SYSTEM_VARIABLES } from './planning/system-variables.ts';
export {
  type DateOrder,
  dateText,
  dayNumber,
  dayOf,
  FIRST_DAY,
  LAST_DAY,
  TENTHS_PER_DAY,
  timeText,
  UNIX_EPOCH_DAY,
  wallClock,
} from './values/calendar.ts';
export { characterCount, withoutTrailingBlanks } from './values/characters.ts';
export { type Codepage, codepage, CODEPAGES, hexText } from './values/codepage.ts';
export { collation, type Collation } from './values/collation.ts';
export { dataUrl } from './values/data-url.ts';
export { abs, decimalText, floatDecimal, parseDecimal, pow10, rescale, singlePrecision } from './values/decimal.ts';
export {
  decimalsOf,
  digitsOf,
  type Format,
  formatName,
  isDecimal,
  isNumeric,
  type Kind,
  kindOf,
  MAX_DIGITS,
  parseFormat,
  rangeOf,
} from './values/format.ts';
export { languageTag } from './values/language.ts';
export { parseTime } from './values/parse-time.ts';
export { readValue, type Value, valueText } from './values/value.ts';
export {
  EBCDIC_INVARIANT,
  type FieldHeader,
  fieldHeaderText,
  fileHeaderText,
  MAX_RECORD_BYTES,
  MAX_WORK_FIELDS,
  readFieldHeader,
  readFileHeader,
} from './values/work-header.ts';
