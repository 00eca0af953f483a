// From a column's cells to a typed column. Plain numbers go straight there; the rest is typed as text is.
import {
  counted,
  type Diagnostic,
  DictionaryBuilder,
  doubles,
  FanfoldError,
  type FileSpec,
  type Format,
  isNumeric,
  warning,
} from '../../core/index.ts';
import { typeColumn, type TypedColumn } from '../fields/convert.ts';
import { Kind, momentText, MS_PER_DAY } from './cell-values.ts';
import { DECIMALS_SHIFT, type GridColumn, KIND_BITS } from './grid.ts';
import { decimalsIn, DIGITS, numberText, POWERS, removeNoise } from './numbers.ts';
import { type Strings } from './strings.ts';

/** One field's cells, by record. */
export interface Cells extends GridColumn {
  readonly name: string;
  readonly file: string;
  readonly strings: Strings;
  /** Formulas may hold a stand-in for their value. */
  readonly uncalculated: boolean;
  /** Such as `Sales!B7`. */
  readonly cellOf: (record: number) => string;
}

const RECALCULATE = 'Open the workbook in a spreadsheet program, and save it again.';

/** The cells that are read as empty: the warning's code, what they hold, and the advice. */
const UNREAD = [
  [Kind.error, 'cell-error', 'with an error', ''],
  [Kind.uncached, 'formula-without-value', 'with a formula but no saved value', ` ${RECALCULATE}`],
  [Kind.noDate, 'bad-date', 'with a date that is not in the calendar', ''],
] as const;

function cellWarnings({ name, file, tags, values, strings, uncalculated, cellOf }: Cells): Diagnostic[] {
  const [counts, firsts] = [new Int32Array(KIND_BITS + 1), new Int32Array(KIND_BITS + 1)];
  let calculated = !uncalculated;
  for (let record = 0; record < tags.length; record++) {
    const kind = tags[record] & KIND_BITS;
    if (!counts[kind]++) firsts[kind] = record;
    calculated ||= kind === Kind.computed && values[record] !== 0;
  }
  const warnings = UNREAD.filter(([kind]) => counts[kind]).map(([kind, code, what, advice]) => {
    const held = kind === Kind.uncached ? '' : `${strings.text(values[firsts[kind]]).slice(0, 40)} `;
    const where = `${counts[kind] > 1 ? 'the first is ' : ''}${held}at ${cellOf(firsts[kind])}`;
    return warning(code, `${name} has ${counted(counts[kind], 'cell')} ${what}, read as empty: ${where}.${advice}`, {
      file,
    });
  });
  if (counts[Kind.computed] && !calculated) {
    const message = `Every formula in ${name}, from ${cellOf(firsts[Kind.computed])} on, is saved as 0, and the workbook is marked as not calculated. ${RECALCULATE}`;
    warnings.push(warning('formula-without-value', message, { file }));
  }
  return warnings;
}

/** Scales a column of numbers in place, unless it needs more digits than a double holds. */
function scaled(numbers: Float64Array, shown: number): Omit<TypedColumn, 'warnings'> | undefined {
  let [decimals, greatest] = [shown, 0];
  for (let i = 0; i < numbers.length; i++) {
    if (Number.isNaN(numbers[i])) continue;
    const needed = decimalsIn(numbers[i]);
    if (needed < 0) return undefined;
    decimals = Math.max(decimals, needed);
    greatest = Math.max(greatest, Math.abs(numbers[i]));
  }
  const digits = String(Math.floor(greatest)).length;
  if (digits + decimals > DIGITS) return undefined;
  for (let i = 0; i < numbers.length; i++) numbers[i] = Math.round(numbers[i] * POWERS[decimals]) + 0;
  return { field: { format: { type: 'N', digits, decimals }, origin: 'inferred' }, vector: doubles(numbers) };
}

/** A sheet has no lines for a diagnostic to point at, so its message ends with the cell. */
function atCell({ line, ...diagnostic }: Diagnostic, { cellOf }: Cells): Diagnostic {
  return line ? { ...diagnostic, message: `${diagnostic.message} See cell ${cellOf(line - 1)}.` } : diagnostic;
}

export function typeCells(cells: Cells, declared: Format | undefined, spec: FileSpec): TypedColumn {
  const { name, file, tags, values, strings } = cells;
  const warnings = cellWarnings(cells);
  const asHours = declared !== undefined && isNumeric(declared);
  const numbers = new Float64Array(tags.length).fill(NaN);
  let [shown, count, others, longTime] = [0, 0, 0, -1];
  for (let record = 0; record < tags.length; record++) {
    const kind = tags[record] & KIND_BITS;
    if (kind === Kind.number || kind === Kind.computed || (kind === Kind.clock && asHours)) {
      numbers[record] = kind === Kind.clock ? values[record] / 3_600_000 : values[record];
      shown = Math.max(shown, tags[record] >> DECIMALS_SHIFT);
      count++;
    } else if (kind !== Kind.empty && kind <= Kind.text) {
      others++;
      if (kind === Kind.clock && longTime < 0 && (values[record] < 0 || values[record] >= MS_PER_DAY))
        longTime = record;
    }
  }
  if (count) removeNoise(numbers, (record) => (tags[record] & KIND_BITS) === Kind.computed);
  const plain = count && !others && !declared && scaled(numbers, shown);
  if (plain) return { ...plain, warnings };

  // A true 1.234 must not be taken for thousands because a text beside it has a decimal comma.
  const hasFraction = shown > 0 || numbers.some((value) => value % 1 !== 0 && !Number.isNaN(value));
  const decimal = others ? (spec.decimal ?? (hasFraction ? '.' : undefined)) : '.';
  const builder = new DictionaryBuilder();
  const known: (Map<number, number> | undefined)[] = [];
  const codes = new Int32Array(tags.length);
  for (let record = 0; record < tags.length; record++) {
    const tag = tags[record];
    const kind = tag & KIND_BITS;
    if (kind === Kind.empty || kind > Kind.text) continue;
    const isNumber = !Number.isNaN(numbers[record]);
    const value = isNumber ? numbers[record] : values[record];
    let code = known[tag]?.get(value);
    if (code === undefined) {
      let text: string;
      if (isNumber) text = numberText(value, tag >> DECIMALS_SHIFT).replace('.', decimal ?? '.');
      else text = kind === Kind.text ? strings.text(value) : momentText(kind, value);
      (known[tag] ??= new Map()).set(value, (code = builder.code(text)));
    }
    codes[record] = code;
  }
  if (longTime >= 0 && !declared) {
    const message = `${name} is kept as text because of ${momentText(Kind.clock, values[longTime])} at ${cells.cellOf(longTime)}, which is no time of day. To read it as hours, declare its format as F8.`;
    warnings.push(warning('kept-as-text', message, { file }));
  }
  try {
    const typed = typeColumn({
      name,
      texts: { kind: 'text', values: codes, dictionary: builder.finish() },
      declared,
      spelling: { decimal, dates: spec.dates, informal: others > 0 },
      placeOf: (record) => ({ file, line: record + 1 }),
    });
    return { ...typed, warnings: [...warnings, ...typed.warnings.map((each) => atCell(each, cells))] };
  } catch (thrown) {
    throw thrown instanceof FanfoldError
      ? new FanfoldError(thrown.diagnostics.map((each) => atCell(each, cells)))
      : thrown;
  }
}
