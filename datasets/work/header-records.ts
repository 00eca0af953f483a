// The layout of a work file that describes itself.
import {
  type FanfoldError,
  fault,
  type FieldHeader,
  type FileSpec,
  grouped,
  MAX_WORK_FIELDS,
  parseFormat,
  readFieldHeader,
  readFileHeader,
} from '../../core/index.ts';
import { type Charset, charsetOf, textDecoder } from './charset.ts';
import { type Layout, type Part, sizeOf } from './layout.ts';
import { describedRecords } from './records/descriptors.ts';
import { LOGICAL, naturally } from './stored.ts';

export interface Headed {
  readonly layout: Layout;
  readonly charset: Charset;
  /** Where the data records start. */
  readonly start: number;
  readonly records: FileSpec['records'];
  /** Of fixed records, which are padded like the header's. */
  readonly length?: number;
  /** Those after the header, where descriptors have told already. */
  readonly chain?: ReturnType<typeof describedRecords>;
}

/** A number's length is its digits before the point; other programs give all its digits, or its bytes. */
const WHOLE_DIGITS: readonly ((header: FieldHeader) => number)[] = [
  ({ length }) => length,
  ({ length, decimals }) => length - decimals,
  ({ type, length, decimals }) => (type === 'P' ? 2 * length - 1 : length) - decimals,
];

function partOf(header: FieldHeader, wholeDigits: (header: FieldHeader) => number): Part | undefined {
  const { name, type, length, decimals, format: other, occurs = [] } = header;
  const format = parseFormat(
    /[NP]/.test(type) ? `${type}${wholeDigits(header)}.${decimals}` : /[DT]/.test(type) ? type : type + length,
  );
  const stored = type === 'L' ? LOGICAL : format && naturally(format);
  const declared = other === undefined ? undefined : parseFormat(other);
  if (!stored || (other !== undefined && !declared)) return undefined;
  return occurs.reduceRight<Part>(
    (inner, most) => {
      const prefix = { ...naturally({ type: 'N', digits: String(most).length, decimals: 0 }), name: '' };
      const table = { most, prefix, padded: true };
      return inner.occurs ? { name: '', members: [inner], occurs: table } : { ...inner, occurs: table };
    },
    { ...stored, name: name || 'FIELD', declared },
  );
}

export function readHeaderRecords(bytes: Uint8Array, file: string, ebcdic: boolean, spec: FileSpec): Headed {
  let charset = { ...charsetOf(spec.encoding ?? (ebcdic ? 'cp037' : 'utf-8'), bytes), guessed: !spec.encoding };
  const textOf = (from: number, to: number): string =>
    charset.decode(bytes.subarray(from, to)) ?? textDecoder('windows-1252')(bytes.subarray(from, to)) ?? '';
  const damaged = (problem: string): FanfoldError =>
    fault('bad-data', `${problem} If the file has no header records, set header to false.`, { file });
  const chain = bytes[2] + bytes[3] === 0 ? describedRecords(bytes, 0) : undefined;
  const opening = /^(\d{6}(?: [A-Z]+=[\w-]+)* *)(\r?[\n\x85])?/.exec(textOf(0, 1100)) as (string | undefined)[] | null;
  const [, first = '', lineEnd] = opening ?? [];
  let [record, start] = [0, 0];
  const next = (): string => {
    const from = start;
    if (chain) return record < chain.starts.length ? textOf(chain.starts[record], chain.ends[record++]) : '';
    // With nothing between them, header records are padded alike, or not at all.
    if (!lineEnd) return textOf(from, (start += record++ ? Math.max(37, first.length) : first.length));
    start = bytes.indexOf(bytes[first.length + lineEnd.length - 1], from) + 1 || bytes.length;
    return textOf(from, start).replace(/\r?[\n\x85]$/, '');
  };
  const header = readFileHeader(next());
  if (!header?.fields)
    throw damaged('The first header record does not give the number of fields and the record length.');
  if (header.fields > MAX_WORK_FIELDS)
    throw fault('limit', `The header has more than the limit of ${grouped(MAX_WORK_FIELDS)} fields.`, { file });
  if (header.encoding && !spec.encoding) charset = charsetOf(header.encoding, bytes);
  const fields = Array.from({ length: header.fields }, (_, i) => {
    const field = readFieldHeader(next());
    if (!field) throw damaged(`The header record of field ${i + 1} of ${header.fields} is damaged or missing.`);
    return field;
  });
  const root = WHOLE_DIGITS.map((digits) => ({
    name: '',
    members: fields.flatMap((field) => partOf(field, digits) ?? []),
  })).find((each) => each.members.length === fields.length && sizeOf(each) === header.length);
  if (!root) throw damaged(`The formats in the header records do not add up to the record length of ${header.length}.`);
  return {
    layout: { root, warnings: [] },
    charset,
    start: Math.min(start, bytes.length),
    records: chain ? 'rdw' : lineEnd ? 'lines' : 'fixed',
    chain: chain && { ...chain, starts: chain.starts.subarray(record), ends: chain.ends.subarray(record) },
    length: chain || lineEnd ? undefined : Math.max(header.length, first.length > 6 ? first.length : 0),
  };
}
