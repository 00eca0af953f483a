// A work file can describe itself. Its first record has the number of fields and the record length in three digits
// each, and a record for each field follows: 32 characters of name, a format letter, 3 digits of length and 1 of
// decimals. What those have no room for comes after them on the same record.
import { zeroPadded } from './calendar.ts';

export const MAX_RECORD_BYTES = 2 ** 24;
export const MAX_WORK_FIELDS = 10_000;

/** The characters that have the same byte in every EBCDIC code page. */
export const EBCDIC_INVARIANT = /^[\w +<=>%&*'(),./:;?-]*$/;

export interface FileHeader {
  readonly fields: number;
  readonly length: number;
  readonly encoding?: string;
}

export interface FieldHeader {
  readonly name: string;
  readonly type: string;
  readonly length: number;
  readonly decimals: number;
  /** The format that the stored value is read as, if it is another. */
  readonly format?: string;
  /** For each dimension, the room for occurrences. Their count stands before them, in as many digits as this has. */
  readonly occurs?: readonly number[];
}

const fitting = (value: number, digits: number): string => zeroPadded(value < 10 ** digits ? value : 0, digits);

export function fileHeaderText({ fields, length, encoding }: FileHeader): string {
  const more = [
    fields > 999 && `FIELDS=${fields}`,
    length > 999 && `LENGTH=${length}`,
    encoding && `ENCODING=${encoding}`,
  ];
  return [fitting(fields, 3) + fitting(length, 3), ...more.filter(Boolean)].join(' ');
}

export function readFileHeader(text: string): FileHeader | undefined {
  const match = /^(\d{3})(\d{3})(?: FIELDS=(\d+))?(?: LENGTH=(\d+))?(?: ENCODING=([\w-]+))? *$/.exec(text);
  if (!match) return undefined;
  const [, fields, length, moreFields, moreLength, encoding] = match as (string | undefined)[];
  return { fields: Number(moreFields ?? fields), length: Number(moreLength ?? length), encoding };
}

export function fieldHeaderText({ name, type, length, decimals, format, occurs }: FieldHeader): string {
  const plain = name
    .trim()
    .replace(/[^ -~]/g, '_')
    .slice(0, 32);
  const more = JSON.stringify({
    name: plain === name ? undefined : name,
    length: length > 999 ? length : undefined,
    decimals: decimals > 9 ? decimals : undefined,
    format,
    occurs,
  }).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `${plain.padEnd(32)}${type}${fitting(length, 3)}${fitting(decimals, 1)}${more === '{}' ? '' : ` ${more}`}`;
}

export function readFieldHeader(text: string): FieldHeader | undefined {
  const match = /^(.{32})([A-Z])(\d{3})(\d)(?: (\{.*\}))? *$/.exec(text) as (string | undefined)[] | null;
  if (!match) return undefined;
  const [, name = '', type = '', length, decimals, more = '{}'] = match;
  let header: FieldHeader = { name: name.trim(), type, length: Number(length), decimals: Number(decimals) };
  try {
    header = { ...header, ...(JSON.parse(more) as Partial<FieldHeader>), type };
  } catch {
    return undefined;
  }
  const { format = '', occurs = [] } = header;
  const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;
  const counts = Array.isArray(occurs) &&
    occurs.length < 9 && [header.length, header.decimals, ...(occurs as unknown[])];
  return typeof header.name === 'string' && typeof format === 'string' && counts && counts.every(isCount)
    ? header
    : undefined;
}
