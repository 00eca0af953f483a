// The header and the footers that nobody designed, for a list that somebody did.
import { type BreakLevel, type DesignValue, type FunctionValues, isNumeric, type Result } from '../../core/index.ts';
import { totalContent } from '../cells/printer.ts';
import { widestLine } from '../cells/wrap.ts';
import { type Element } from '../pages/layout.ts';
import { type SpreadTotal } from '../standard/across.ts';
import { type Column, GAP } from '../standard/columns.ts';
import { FUNCTION_WORDS, groupLabel, oneLine } from '../standard/labels.ts';
import { type Sheet } from '../standard/sheet.ts';
import { totalWord } from '../standard/summary.ts';
import { totalLines } from '../standard/totals.ts';
import { isAlwaysHidden } from './attributes.ts';
import { extentOf, type Figure, figureLines } from './figure-lines.ts';
import { type Placed, type PlacedItem } from './placing.ts';
import { valueOf } from './printing.ts';

export interface ListColumn extends Column {
  readonly value: DesignValue;
}

/** A column for each field of a designed list. A field on a line of its own, as a remark is, has none. */
export function listColumns({ items }: Placed, { summary }: Result): ListColumn[] {
  const shown = items.filter(({ item }) => !isAlwaysHidden(item.spec)).sort((a, b) => a.x - b.x);
  const headed = new Set(shown.map(({ item }) => item.headed?.field.name));
  const isColumn = ({ item }: PlacedItem): boolean =>
    item.spec.style !== 'aside' && !(item.spec.optional && item.line > 1);
  const own = shown.flatMap((each) => {
    const value = valueOf(each.item);
    return value && isColumn(each) ? { ...each, value } : [];
  });
  const lines = [...new Set(own.map(({ item }) => item.line))].sort((a, b) => a - b);
  return own.map(({ item, x, width, printing: { align }, value }) => {
    const { field, function: name } = value;
    const word = name ? FUNCTION_WORDS[name] : '';
    const heading = headed.has(field.name) ? '' : field.heading;
    const texts = summary
      ? name
        ? [heading, word]
        : ['', heading]
      : [name && heading ? `${word} of ${heading}` : heading];
    const above = new Array<string>(lines.indexOf(item.line) * texts.length).fill('');
    const headings = [...above, ...texts].map((text) => ({ text, align }));
    return { x, width, headings, figures: align === 'right', contents: [], fields: [field], total: name, value };
  });
}

/** The columns, each as much wider as its heading needs and the room beside it allows. */
export function headedColumns(columns: readonly Column[], edge: number): Column[] {
  const all = [...columns];
  all.forEach((column, i) => {
    const { x, width, headings } = column;
    const row = all.filter((each) => each.headings.length === headings.length && each !== column);
    const extra = Math.max(0, ...headings.map(({ text }) => widestLine(text) - width));
    const before = x - Math.max(0, ...row.filter((each) => each.x < x).map((each) => each.x + each.width + 1));
    const after = Math.min(edge, ...row.filter((each) => each.x > x).map((each) => each.x - 1)) - x - width;
    const left = Math.max(0, Math.min(before, column.figures ? extra : 0));
    all[i] = { ...column, x: x - left, width: width + left + Math.max(0, Math.min(after, column.figures ? 0 : extra)) };
  });
  return all;
}

/** A level's functions as the list's items print their fields, and for each occurrence that has a column of its own. */
function followed(level: BreakLevel, columns: readonly ListColumn[], { summary }: Result): BreakLevel {
  const functions = level.functions.flatMap((total, position): SpreadTotal[] => {
    const own = columns
      .map(({ value }) => value)
      .filter((value) => value.listed === total.field && value.function === (summary ? total.name : undefined));
    const whole = own.find(({ field }) => field.name === total.field.name);
    const parts = own.flatMap((value) =>
      value !== whole && total.field.across && total.over && total.name !== 'CNT' && !summary
        ? { ...total.over(value.values()), field: value.field, name: total.name, position }
        : [],
    );
    return [...parts, { ...total, field: whole?.field ?? total.field, position }];
  });
  return { ...level, functions };
}

/** Fields that lie one above another share a stack, and so are named in their totals' labels. */
function stacksOf(columns: readonly ListColumn[]): ListColumn[][] {
  const stacks: ListColumn[][] = [];
  for (const column of columns) {
    const last = stacks.at(-1);
    if (last?.some(({ x, width }) => column.x < x + width)) last.push(column);
    else stacks.push([column]);
  }
  return stacks;
}

interface Row {
  readonly label: Figure['content'];
  readonly figures: readonly Figure[];
}

function summaryRows(level: BreakLevel, columns: readonly ListColumn[], result: Result): Row[] {
  const figures = level.functions.map((each: SpreadTotal) => ({
    each,
    content: totalContent(each, result),
    under: columns.find(({ value }) => value.field === each.field),
    numeric: isNumeric(each.format),
    total: { level: level.level, position: each.position ?? 0 },
  }));
  const isListed = ({ field, name }: FunctionValues): boolean =>
    Boolean(result.levels.at(-1)?.functions.some((each) => each.field.name === field.name && each.name === name));
  const placed = figures.filter(({ under }) => under);
  // What was taken out of the list is gone from its totals too.
  const named = figures.filter(({ under, each }) => !under && !isListed(each));
  return [
    ...(placed.length
      ? [{ label: groupLabel(level, totalWord(placed.map(({ each }) => each)), result), figures: placed }]
      : []),
    ...named.map((figure) => ({
      label: groupLabel(level, `${FUNCTION_WORDS[figure.each.name]} of ${oneLine(figure.each.field.heading)}`, result),
      figures: [figure],
    })),
  ];
}

function listRows(level: BreakLevel, columns: readonly ListColumn[], result: Result): Row[] {
  const plain = columns.filter(({ total }) => !total);
  const stacks = stacksOf(plain).map((stack) => stack.map(({ value }) => value.field));
  return totalLines(level, stacks.length ? stacks : [[]], result).map(({ label, totals }) => ({
    label,
    figures: totals.map(({ content, field, numeric, level: own, position }) => {
      return {
        content,
        numeric,
        under: plain.find(({ value }) => value.field === field),
        total: { level: own, position },
      };
    }),
  }));
}

/** The worksheet's totals of a level, under the columns of a designed list. */
export function followingTotals(
  sheet: Sheet,
  level: BreakLevel,
  columns: readonly ListColumn[],
  result: Result,
): Element {
  const own = followed(level, columns, result);
  // Whether thousands are grouped depends on the functions that a field has anywhere.
  const following = {
    ...result,
    levels: result.levels.map((each) => followed(each, columns, result)),
    grand: result.grand && followed(result.grand, columns, result),
  };
  const rows = (result.summary ? summaryRows : listRows)(own, columns, following);
  if (!rows.length) return [];
  const depth = result.levels.indexOf(level);
  const style = depth < 0 ? 'total' : 'subtotal';
  const ground = depth > 0 ? [] : [sheet.shade(`${style}-shade`)];
  const indent = depth > 0 ? (columns.find(({ value }) => value.listed === level.control?.field)?.x ?? depth * GAP) : 0;
  const lines = rows.flatMap(({ label, figures }) => figureLines(sheet, label, figures, style, ground, indent));
  if (depth < 0)
    return [...(result.summary && result.levels.length < 2 ? [] : [{ items: [] }]), sheet.rule('heavy-rule'), ...lines];
  const ruled: { x: number; width: number }[] = [];
  for (const { x, width } of rows
    .flatMap(({ figures }) => figures.map((each) => extentOf(each, sheet.grid.width)))
    .sort((a, b) => a.x - b.x)) {
    const last = ruled.at(-1);
    if (last && x <= last.x + last.width) last.width = Math.max(last.width, x + width - last.x);
    else ruled.push({ x, width });
  }
  return [sheet.rule('rule', ruled), ...lines];
}
