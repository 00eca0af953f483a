import {
  counted,
  type Diagnostic,
  distinct,
  extremes,
  isNumeric,
  kindOf,
  type MaskLoss,
  quoted,
  type Result,
  type ResultField,
  type Value,
  valueText,
  warning,
} from '../../core/index.ts';
import { designedPrintables, roomWarnings } from '../designed/losses.ts';
import { type Printable, printerFor } from './printer.ts';

const LOSSES: Readonly<Record<MaskLoss, readonly [code: string, what: string]>> = {
  overflow: ['mask-overflow', 'too large for WHERE, printed as stars'],
  digits: ['mask-overflow', 'too large for WHERE, printed without its first digits'],
  sign: ['mask-sign', 'below zero, printed without a sign since WHERE has none'],
  cut: ['mask-cut', 'longer than WHERE, printed cut'],
  codepage: ['mask-codepage', 'with a character that the code page lacks, printed as ??'],
};

/** The values of any other field print whole, and need not be gathered. */
function mayLose({ mask, length, format }: ResultField): boolean {
  return mask !== undefined || (length !== undefined && isNumeric(format));
}

/** Everything that a result prints: its fields or, in a summary, its keys; and its functions. */
function printables(result: Result, isPaged: boolean): Printable[] {
  const { tabular } = result;
  if (tabular) {
    const keys = [...tabular.levels.map(({ control }) => control), tabular.across];
    // A total's least or greatest value is one of its cells', and sums make their own room.
    const { functions } = (tabular.levels.at(-1) ?? tabular.grand).cells;
    return [
      ...keys.flatMap((each) => (each && !each.role ? each : [])),
      ...functions.map((each) => ({ ...each, role: each.name })),
    ];
  }
  const isDesigned = (kind: string, level?: unknown): boolean =>
    isPaged &&
    Boolean(result.design?.elements.some((each) => each.items && each.kind === kind && each.level === level));
  const levels = result.grand ? [...result.levels, result.grand] : result.levels;
  return [
    ...(result.letter?.masked ?? []),
    ...(result.summary || isDesigned('list')
      ? []
      : result.fields.filter(mayLose).map((field) => ({ field, ...field.values() }))),
    ...levels.flatMap(({ control }) =>
      control && !control.breakOn && (result.summary || !control.field.sequence) ? [control] : [],
    ),
    ...levels.flatMap(({ level, functions }) =>
      isDesigned('footers', level) ? [] : functions.map((each) => ({ ...each, role: each.name })),
    ),
  ];
}

/** The values that could print wrongly. If the two ends of a range of numbers print whole, all between them do. */
function suspects(
  column: Printable,
  loss: (value: NonNullable<Value>) => unknown,
): ReturnType<typeof distinct> | undefined {
  const { vector, format } = column;
  const ends = vector.kind === 'text' ? undefined : (Object.values(extremes(vector) ?? {}) as (number | bigint)[]);
  return ends?.every((end) => !loss(kindOf(format) === 'exact' ? BigInt(end) : end))
    ? undefined
    : distinct(vector, format);
}

function maskWarnings(columns: readonly Printable[], result: Result): Diagnostic[] {
  const found = new Map<string, { column: Printable; loss: MaskLoss; first: Value; count: number }>();
  for (const column of columns) {
    const { loss: lossOf } = printerFor(column, result);
    const { values = [], codes = [] } = (lossOf && suspects(column, lossOf)) ?? {};
    const losses = values.map((value) => (value === null ? undefined : lossOf?.(value)));
    for (const code of codes) {
      const loss = losses[code];
      if (!loss) continue;
      const key = `${loss} ${column.field.name}`;
      const entry = found.get(key) ?? { column, loss, first: values[code], count: 0 };
      found.set(key, entry);
      entry.count++;
    }
  }
  return Array.from(found.values(), ({ column: { field, format }, loss, first, count }) => {
    const [code, what] = LOSSES[loss];
    const where = field.mask === undefined ? `length ${field.length}` : `the mask ${quoted(field.mask)}`;
    const example = format.type === 'A' ? quoted(String(first)) : valueText(first, format);
    const message = `${field.name} has ${counted(count, 'value')} ${what.replace('WHERE', () => where)}${count > 1 ? '; the first is' : ':'} ${example}.`;
    return warning(code, message, { path: [...field.path, field.mask === undefined ? 'length' : 'mask'] });
  });
}

/**
 * Warnings for values that their mask or length does not show whole. They are known before anything is printed. A format
 * without pages has the worksheet's masks, and none of the layout's.
 */
export function printingWarnings(result: Result, isPaged = true): Diagnostic[] {
  const listed = maskWarnings(printables(result, isPaged), result);
  if (!isPaged) return listed;
  const designed = designedPrintables(result).flatMap((column) => maskWarnings([column], result));
  const keyOf = ({ code, path }: Diagnostic): string => JSON.stringify([code, path]);
  const all = [...listed, ...designed];
  const once = designed.filter((each) => all.find((other) => keyOf(other) === keyOf(each)) === each);
  return [...listed, ...once, ...roomWarnings(result)];
}
