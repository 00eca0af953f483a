import {
  type BreakLevel,
  type FunctionValues,
  isNumeric,
  type Result,
  type ResultField,
  SYSTEM_FUNCTIONS,
} from '../../core/index.ts';
import { type Content } from '../cells/cell.ts';
import { totalContent } from '../cells/printer.ts';
import { type Element, type Line } from '../pages/layout.ts';
import { type Total } from '../pages/page.ts';
import { type SpreadTotal } from './across.ts';
import { FUNCTION_WORDS, groupLabel, oneLine } from './labels.ts';
import { type Sheet } from './sheet.ts';

/** A function's values, and the column they sit in. */
interface PlacedTotal extends Total {
  readonly field: ResultField;
  readonly column: number;
  readonly content: Content;
  readonly numeric: boolean;
}

/** One line under a group: its label, and its totals from left to right. */
interface TotalLine {
  readonly label: Content;
  readonly totals: readonly PlacedTotal[];
}

/**
 * A level's lines, one for each function. A field that shares its column, or has none, is named in the
 * label; the latter's values go in the last column.
 */
export function totalLines(level: BreakLevel, stacks: readonly ResultField[][], result: Result): TotalLine[] {
  const line = (word: string, functions: readonly SpreadTotal[]): TotalLine => {
    const columnOf = ({ field }: FunctionValues): number =>
      (stacks.findIndex((stack) => stack.includes(field)) + stacks.length) % stacks.length;
    const totals = functions.map((each): PlacedTotal => {
      return {
        level: level.level,
        position: each.position ?? level.functions.indexOf(each),
        column: columnOf(each),
        field: each.field,
        content: totalContent(each, result),
        numeric: isNumeric(each.format),
      };
    });
    return { label: groupLabel(level, word, result), totals: totals.sort((a, b) => a.column - b.column) };
  };
  return SYSTEM_FUNCTIONS.flatMap((name) => {
    const functions = level.functions.filter((each) => each.name === name);
    const wholeOf = ({ field }: SpreadTotal): ResultField => field.whole ?? field;
    const isAlone = ({ field }: SpreadTotal): boolean =>
      stacks.some((stack) => stack.length === 1 && stack[0] === field);
    const others = new Set(functions.filter((each) => !isAlone(each)).map(wholeOf));
    const alone = functions.filter((each) => !others.has(wholeOf(each)));
    const named = Array.from(others, (field) =>
      line(
        `${FUNCTION_WORDS[name]} of ${oneLine(field.heading)}`,
        functions.filter((each) => wholeOf(each) === field),
      ),
    );
    return alone.length ? [line(FUNCTION_WORDS[name], alone), ...named] : named;
  });
}

/** `depth` counts from 0 for the outermost level, and `under` is where the level's control field starts. */
export function totalsElement(sheet: Sheet, lines: readonly TotalLine[], depth: number | 'grand', under = 0): Element {
  if (!lines.length) return [];
  const style = depth === 'grand' ? 'total' : 'subtotal';
  const shade = depth === 'grand' || depth === 0 ? [sheet.shade(`${style}-shade`)] : [];
  const placeOf = ({ column, content, numeric }: PlacedTotal): { x: number; width: number } => {
    const { x, width, figures } = sheet.grid.columns[column];
    return numeric && !figures ? { x: x + width - content.width, width: content.width } : { x, width };
  };
  const labels = sheet.labels(
    lines.map(({ label, totals }) => ({ content: label, end: placeOf(totals[0]).x })),
    under,
    depth === 'grand' ? 0 : depth,
    style,
  );
  const texts = lines.map(({ totals }, i): Line => {
    const values = totals.map((total) =>
      sheet.total(total.content, placeOf(total), style, total.numeric ? 'right' : 'left', {
        level: total.level,
        position: total.position,
      }),
    );
    return { items: [...shade, labels[i], ...values] };
  });
  const widestFirst = lines
    .flatMap(({ totals }) => totals)
    .sort((a, b) => a.column - b.column || placeOf(a).x - placeOf(b).x);
  const ruled = widestFirst.filter((total, i) => total.column !== widestFirst[i - 1]?.column).map(placeOf);
  return [depth === 'grand' ? sheet.rule('heavy-rule') : sheet.rule('rule', ruled), ...texts];
}
