// A work file with header records: lines in UTF-8 or, with an EBCDIC code page, records with descriptor words.
import {
  codepage,
  EBCDIC_INVARIANT,
  fault,
  fieldHeaderText,
  fileHeaderText,
  grouped,
  MAX_RECORD_BYTES,
  MAX_WORK_FIELDS,
  type Result,
  tableOf,
  warning,
} from '../../core/index.ts';
import { printedTexts } from '../cells/printer.ts';
import { CHUNK, type DataSettings, type Prepared } from './value-writer.ts';
import { encoded, repeated, textField, workField } from './work-fields.ts';

/** The most that a mainframe allows after a record descriptor word. */
const MAX_DESCRIBED_BYTES = 32_752;

/** Blank records of one length, each with its line end or descriptor. */
function blankRecords(count: number, length: number, ebcdic: boolean): Uint8Array<ArrayBuffer> {
  const stride = length + (ebcdic ? 4 : 1);
  const bytes = new Uint8Array(count * stride).fill(ebcdic ? 0x40 : 0x20);
  const mark = ebcdic ? [stride >> 8, stride & 255, 0, 0] : [0x0a];
  for (let at = ebcdic ? 0 : length; at < bytes.length; at += stride) bytes.set(mark, at);
  return bytes;
}

export function prepareWork(result: Result, { formatted, onProgress }: DataSettings): Prepared {
  const { columns, length: count } = tableOf(result);
  const { options, path } = result;
  const page = options.codepage?.startsWith('cp') ? codepage(options.codepage) : undefined;
  const ebcdic = page !== undefined;
  const fields = columns.map((column) => {
    const printed = formatted && printedTexts(column, result);
    const single = printed
      ? textField(column.name, { type: 'A' }, printed.texts, printed.codes, page)
      : workField(column, page);
    return repeated(single, column.offsets, ebcdic);
  });
  const length = fields.reduce((sum, { bytes }) => sum + bytes, 0);
  const most = ebcdic ? MAX_DESCRIBED_BYTES : MAX_RECORD_BYTES;
  if (!fields.length || fields.length > MAX_WORK_FIELDS)
    throw fault(
      'unwritable',
      `A work file has from 1 to ${grouped(MAX_WORK_FIELDS)} fields, and this report has ${grouped(fields.length)}.`,
      { path },
    );
  if (length > most) {
    const widest = fields.reduce((a, b) => (b.bytes > a.bytes ? b : a));
    const message = `The records would be ${grouped(length)} bytes long, more than the limit of ${grouped(most)}. ${widest.header.name} takes ${grouped(widest.bytes)}.`;
    throw fault('limit', message, { path });
  }
  const headers = fields.map(({ header }) => fieldHeaderText(header));
  const isPlain = (texts: readonly string[] = []): boolean => texts.every((text) => EBCDIC_INVARIANT.test(text));
  const encoding =
    ebcdic && !(isPlain(headers) && fields.every(({ texts }) => isPlain(texts))) ? options.codepage : undefined;
  const described = [fileHeaderText({ fields: fields.length, length, encoding }), ...headers];
  const heads = (options.workHeader === false ? [] : described).map((text) => {
    const bytes = encoded(text, page, 'A header record');
    if (bytes.length > most) throw fault('limit', 'A field has too long a name for a header record.', { path });
    const record = blankRecords(1, bytes.length, ebcdic);
    record.set(bytes, ebcdic ? 4 : 0);
    return record;
  });
  const warnings = fields
    .filter(({ texts }) => texts?.some((text) => text.endsWith('\0')))
    .map(({ header }) =>
      warning('zero-padding', `${header.name} has text that ends in zero bytes, which are read back as padding.`, {
        path,
      }),
    );
  const stride = length + (ebcdic ? 4 : 1);
  if (count * stride >= 2 ** 31)
    warnings.push(warning('limit', 'The work file is larger than 2 GiB, which is too large to read back.', { path }));

  function* chunks(): Generator<Uint8Array<ArrayBuffer>> {
    yield* heads;
    const batch = Math.ceil(CHUNK / stride);
    for (let first = 0; first < count; first += batch) {
      const size = Math.min(batch, count - first);
      const chunk = blankRecords(size, length, ebcdic);
      let at = ebcdic ? 4 : 0;
      for (const { put, bytes } of fields) {
        for (let i = 0; i < size; i++) put(first + i, chunk, at + i * stride);
        at += bytes;
      }
      onProgress?.(first / count);
      yield chunk;
    }
  }
  return { warnings, chunks: chunks() };
}
