import { type DataFile, fault, type FileSpec } from '../core/index.ts';
import type { CatalogSources, DatabaseSources, NamedBytes } from './catalog.ts';
import { isWideText } from './csv/encoding.ts';
import { openCsv } from './csv/open-csv.ts';
import { workKind } from './work/signs.ts';

/** Positions in a file are 32-bit integers. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;

/** Opens a file of one format. `readPath` reads another file that its keys name. */
export type Opener = (
  file: NamedBytes,
  spec: FileSpec,
  readPath: CatalogSources['readPath'],
  databases?: DatabaseSources,
) => DataFile | Promise<DataFile>;

interface FileFormat {
  /** As in "The file is …". */
  readonly is: string;
  /** Tried on the first bytes, as Latin-1. */
  readonly start: RegExp;
  /** Tried on the file's name, if no format knows the start. */
  readonly extension?: RegExp;
  /** Loads its reader, which a run on other files never needs. Missing for a format that is only named. */
  readonly reader?: () => Promise<Opener>;
}

/* eslint-disable no-control-regex */
const FORMATS: readonly FileFormat[] = [
  {
    is: 'a workbook or a zip archive',
    start: /^PK(\x03\x04|\x05\x06)/,
    reader: async () => (await import('./xlsx/open-xlsx.ts')).openXlsx,
  },
  {
    is: 'an old Office file or an encrypted workbook',
    start: /^\xd0\xcf\x11\xe0/,
    reader: async () => (await import('./xlsx/other-formats.ts')).refuseCompoundFile,
  },
  { is: 'a PDF', start: /^%PDF-/ },
  {
    is: 'compressed with gzip',
    start: /^\x1f\x8b/,
    reader: async () => (await import('./gzip/open-gzip.ts')).openGzip,
  },
  {
    is: 'an SQLite database',
    start: /^SQLite format 3\x00/,
    reader: async () => (await import('./database/sqlite/open-sqlite.ts')).openSqlite,
  },
  { is: 'XML or HTML', start: /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html)/i },
  {
    is: 'a Parquet file',
    start: /^PAR1[\x00-\x1f]/,
    extension: /\.parquet$/i,
    reader: async () => (await import('./parquet/open-parquet.ts')).openParquet,
  },
  { is: 'an encrypted Parquet file', start: /^PARE[^]{0,3}\x00/ },
  { is: 'a Feather file of version 1', start: /^FEA1\x00/ },
  {
    is: 'an Arrow file',
    start: /^(ARROW1\x00|\xff{4})/,
    extension: /\.(arrows?|feather)$/i,
    reader: async () => (await import('./arrow/open-ipc.ts')).openIpc,
  },
  {
    is: 'JSON',
    // The zero bytes are those of UTF-16.
    start:
      /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?(\x00?[\t\n\r \x1e])*\x00?(\[[\s\x00]*([[{]|\][\s\x00]*$|("[^"]*"|-?[\d.]+)\s*,)|\{[\s\x00]*("|\}))/,
    extension: /\.(jsonl?|ndjson)$/i,
    reader: async () => (await import('./json/open-json.ts')).openJson,
  },
];
const BINARY = /\x00\x00[^]*\x00\x00|[\x01-\x08][^]*[\x01-\x08][^]*[\x01-\x08]/;
/* eslint-enable no-control-regex */

/** Opens a file by its content. What is of no other format is delimited text. */
export async function openBytes(
  source: NamedBytes,
  spec: FileSpec,
  readPath: CatalogSources['readPath'],
  databases?: DatabaseSources,
): Promise<DataFile> {
  const { bytes, name: file } = source;
  if (bytes.length > MAX_FILE_BYTES) throw fault('limit', 'The file is larger than the limit of 2 GiB.', { file });
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const format = FORMATS.find((each) => each.start.test(start)) ?? FORMATS.find((each) => each.extension?.test(file));
  const work = workKind(source, spec, format !== undefined);
  if (work) return (await import('./work/open-work.ts')).openWork(work, source, spec, readPath);
  if (format?.reader) return (await format.reader())(source, spec, readPath, databases);
  if (format)
    throw fault(
      'unknown-format',
      `The file is ${format.is}, which this release does not read. Save it as CSV in UTF-8.`,
      { file },
    );
  if (!isWideText(bytes) && !spec.encoding && BINARY.test(start))
    throw fault('unknown-format', 'The file looks binary. If it is text, set encoding, or save it as UTF-8.', { file });
  return openCsv(bytes, file, spec);
}
