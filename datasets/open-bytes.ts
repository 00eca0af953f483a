import { type DataFile, fault, type FileSpec } from '../core/index.ts';
import { openCsv } from './csv/open-csv.ts';

/** Positions in a file are 32-bit integers. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;

/** Formats that would be gibberish as CSV, by how they start. */
/* eslint-disable no-control-regex */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^PK\x03\x04/, 'a workbook or a zip archive'],
  [/^\xd0\xcf\x11\xe0/, 'an old Excel workbook (.xls)'],
  [/^\x1f\x8b/, 'compressed with gzip'],
  [/^PAR1[\x00-\x1f]/, 'a Parquet file'],
  [/^(ARROW1\x00|\xff{4})/, 'an Arrow file'],
  [/^SQLite format 3\x00/, 'an SQLite database'],
  [/^(\xff\xfe\x00\x00|\x00\x00\xfe\xff)/, 'text in UTF-32'],
  [/^%PDF-/, 'a PDF'],
  [/^(\xef\xbb\xbf)?\s*(\[\s*[[{\]]|\{\s*")/, 'JSON'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html)/i, 'XML or HTML'],
];
const BINARY = /\x00\x00[^]*\x00\x00|[\x01-\x08][^]*[\x01-\x08][^]*[\x01-\x08]/;
/* eslint-enable no-control-regex */

/** Opens a file by its content. `file` is what diagnostics call it. */
export function openBytes(bytes: Uint8Array, file: string, spec: FileSpec = {}): DataFile {
  if (bytes.length > MAX_FILE_BYTES) throw fault('limit', 'The file is larger than the limit of 2 GiB.', { file });
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const utf16 = /^(\xff\xfe(?!\0\0)|\xfe\xff)/.test(start);
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(start))?.[1];
  if (other)
    throw fault('unknown-format', `The file is ${other}, which this release does not read. Save it as CSV in UTF-8.`, {
      file,
    });
  if (!utf16 && !spec.encoding && BINARY.test(start))
    throw fault('unknown-format', 'The file looks binary. If it is text, set encoding, or save it as UTF-8.', { file });
  return openCsv(bytes, file, spec);
}
