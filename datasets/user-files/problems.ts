// Whether values may be stored in a field.
import {
  type Applied,
  decimalsOf,
  decimalText,
  distinct,
  fault,
  FIRST_DAY,
  type Format,
  formatName,
  isTextual,
  kindOf,
  LAST_DAY,
  type Problem,
  quoted,
  rangeOf,
  readValue,
  type StoredField,
  take,
  TENTHS_PER_DAY,
  type TextVector,
  valueText,
  type Vector,
  vectorOf,
} from '../../core/index.ts';

export const MOST_LISTED = 1000;

export class Problems {
  count = 0;
  private readonly byField = new Map<string, Problem[]>();

  /** The message is made only for a problem that may be listed. */
  add(at: number, field: string, code: string, message: () => string): void {
    const listed = this.byField.get(field) ?? [];
    this.byField.set(field, listed);
    if (listed.length < MOST_LISTED) listed.push({ at, field, code, message: message() });
    this.count++;
  }

  get outcome(): Applied {
    const problems = [...this.byField.values()].flat().sort((a, b) => a.at - b.at);
    return { outcome: 'problems', count: this.count, problems: problems.slice(0, MOST_LISTED) };
  }
}

export function emptyVector(format: Format, length: number): Vector {
  return take(vectorOf([], format), new Int32Array(length).fill(-1));
}

export function isEmptyAt({ kind, values }: Vector, row: number): boolean {
  return kind === 'text' ? !values[row] : values[row] === null || Number.isNaN(values[row]);
}

/** Why each text does not fit. Most are passed by their size in bytes, without being decoded. */
function textMisfits({ values, dictionary }: TextVector, format: Format): (row: number) => string | undefined {
  const { offsets } = dictionary.packed;
  const room = format.type === 'A' ? (format.length ?? Infinity) : 0;
  const passed = new Uint8Array(dictionary.size);
  return (row) => {
    const code = values[row];
    if (passed[code] || offsets[code + 1] - offsets[code] <= room) return undefined;
    const text = dictionary.text(code);
    const reading = readValue(text, format);
    if ('problem' in reading) return `${quoted(text)} ${reading.problem}`;
    if (format.type === 'B' && reading.value !== text) return `${quoted(text)} is not ${formatName(format)} in full`;
    passed[code] = 1;
    return undefined;
  };
}

/** Says why the value at a row, which must not be empty, does not fit. */
export function misfits(vector: Vector, format: Format): (row: number) => string | undefined {
  if (vector.kind === 'text') return textMisfits(vector, format);
  const [{ values }, kind] = [vector, kindOf(format)];
  const refusal = (shown: unknown): string => `${String(shown)} does not fit ${formatName(format)}`;
  if (format.type === 'F') {
    const rounded = format.bytes === 4 ? Math.fround : Number;
    return (row) => (Number.isFinite(rounded(Number(values[row]))) ? undefined : refusal(values[row]));
  }
  const range =
    kind === 'exact'
      ? rangeOf(format)
      : kind === 'date'
        ? [FIRST_DAY, LAST_DAY]
        : [0, (LAST_DAY + 1) * TENTHS_PER_DAY - 1];
  const [least, most] = vector.kind === 'wide' ? range : range.map(Number);
  return (row) => {
    const value = values[row] ?? 0;
    const isWhole = typeof value === 'bigint' || Number.isSafeInteger(value);
    if (isWhole && value >= least && value <= most) return undefined;
    if (kind !== 'exact') return `The ${kind} is not one of the years 1 to 9999`;
    return refusal(isWhole ? decimalText(value, decimalsOf(format)) : value);
  };
}

export function checkShape({ name, format }: StoredField, vector: Vector | undefined, length: number): void {
  const isOfKind =
    vector?.kind === 'wide' ? kindOf(format) === 'exact' : (vector?.kind === 'text') === isTextual(format);
  if (!isOfKind || vector?.values.length !== length)
    throw fault(
      'bad-change',
      `The values given for ${name} are not one of format ${formatName(format)} for each record.`,
    );
}

export function checkValues({ name, format, required }: StoredField, vector: Vector, problems: Problems): void {
  const misfit = misfits(vector, format);
  for (let row = 0; row < vector.values.length; row++) {
    if (isEmptyAt(vector, row)) {
      if (required) problems.add(row, name, 'required', () => `${name} needs a value.`);
      continue;
    }
    const problem = misfit(row);
    if (problem) problems.add(row, name, 'bad-value', () => `${problem}.`);
  }
}

/** Whether the same vector means the same values in both. */
export function isHeldAlike(from: Format, to: Format): boolean {
  return kindOf(from) === kindOf(to) && decimalsOf(from) === decimalsOf(to);
}

/** The values in another format. Those that it cannot hold exactly are problems. */
export function converted(vector: Vector, from: Format, { name, format }: StoredField, problems: Problems): Vector {
  if (isHeldAlike(from, format)) return vector;
  const { values, codes } = distinct(vector, from);
  const readings = values.map((value) => readValue(valueText(value, from), format));
  codes.forEach((code, row) => {
    const reading = readings[code];
    if ('problem' in reading)
      problems.add(row, name, 'bad-value', () => `${quoted(valueText(values[code], from))} ${reading.problem}.`);
  });
  return take(
    vectorOf(
      readings.map((reading) => ('value' in reading ? reading.value : null)),
      format,
    ),
    codes,
  );
}
