import {
  type BreakLevel,
  type FunctionValues,
  isNumeric,
  type Path,
  type Result,
  type Rows,
} from '../../core/index.ts';
import { type Content, indexedBy, withLength } from '../cells/cell.ts';
import { totalContent } from '../cells/printer.ts';
import { entryStarts, goesOn } from '../designed/entries.ts';
import { groupOf } from '../pages/blocks.ts';
import { type Element, type Grouping, type Item } from '../pages/layout.ts';
import { type TextStyle } from '../pages/page.ts';
import { type SpreadTotal } from './across.ts';
import { alignOf, arrange, type ColumnNeeds } from './columns.ts';
import { FUNCTION_WORDS, groupLabel, keyContent } from './labels.ts';
import { Sheet } from './sheet.ts';
import { type Body } from './standard-layout.ts';

function isSame(a: FunctionValues, b: FunctionValues): boolean {
  return a.field === b.field && a.name === b.name;
}

/** Each function of each field once, in the order of the fields. */
export function functionColumns(levels: readonly BreakLevel[], { fields }: Result): FunctionValues[] {
  const all = levels.toReversed().flatMap(({ functions }) => functions);
  const rank = ({ field }: FunctionValues): number => (fields.includes(field) ? fields.indexOf(field) : fields.length);
  return all.filter((each, i) => all.findIndex((other) => isSame(each, other)) === i).sort((a, b) => rank(a) - rank(b));
}

/** What a line with these functions side by side is called. */
export function totalWord(functions: readonly Pick<FunctionValues, 'name'>[]): string {
  return functions.every(({ name }) => name === 'SUM') ? 'Sum' : 'Total';
}

/** Finds the group that holds an entry. It is mostly the one that was found last. */
function groupFinder(starts: Rows): (entry: number) => number {
  let last = 0;
  return (entry) => (starts[last] <= entry && entry < starts[last + 1] ? last : (last = groupOf(starts, entry)));
}

/** The standard layout of a summary: a line for each deepest group, and a column for each function. */
export function summaryBody(result: Result, optionsPath: Path): Body {
  const { levels, grand } = result;
  const allLevels = grand ? [...levels, grand] : levels;
  const deepest = levels.at(-1) ?? allLevels[0];
  const functions = functionColumns(allLevels, result);
  const values = new Map(
    allLevels.map((level) => {
      const found = functions.map((column) => level.functions.find((each) => isSame(each, column)));
      return [level, found.map((each) => each && totalContent(each, result))];
    }),
  );
  const keys = levels.flatMap((level) => {
    if (!level.control) return [];
    const { field } = level.control;
    const starts = level === deepest ? undefined : entryStarts(level.level, result);
    const repeats = starts && field.suppressIdentical !== false ? goesOn(starts) : undefined;
    const own = keyContent(level.control, result);
    const content = starts ? indexedBy(own, groupFinder(starts)) : own;
    const length = isNumeric(field.format) ? undefined : field.length;
    return { field, repeats, align: alignOf(level.control), content: withLength(content, length) };
  });
  const word = totalWord(functions);
  const labels = new Map(
    allLevels
      .filter((level) => level.functions.length && (level !== deepest || !level.control))
      .map((level) => [level, groupLabel(level, word, result)]),
  );

  const columns: ColumnNeeds[] = [
    ...keys.map(({ field, align, content }): ColumnNeeds => {
      return {
        headings: ['', field.heading].map((text) => ({ text, align })),
        figures: false,
        contents: [content],
        fields: [field],
      };
    }),
    ...functions.map((each, i): ColumnNeeds => {
      const headings = [each.field.heading, FUNCTION_WORDS[each.name]].map((text) => ({ text, align: alignOf(each) }));
      return {
        headings,
        fields: [each.field],
        total: each.name,
        figures: true,
        contents: [...values.values()].flatMap((own) => own[i] ?? []),
      };
    }),
  ];
  const labelNeeds = Array.from(labels.values(), ({ width }) => ({ width, before: keys.length }));
  const sheet = new Sheet(arrange({ columns, labels: labelNeeds }, result.options, optionsPath));
  const [keyColumns, valueColumns] = [sheet.grid.columns.slice(0, keys.length), sheet.grid.columns.slice(keys.length)];

  const valueItems = (level: BreakLevel, style: TextStyle): Item[] =>
    valueColumns.flatMap((column, i) => {
      const content: Content | undefined = values.get(level)?.[i];
      const at = level.functions.findIndex((each) => isSame(each, functions[i]));
      const own: SpreadTotal | undefined = level.functions.at(at);
      const total = {
        level: level.level,
        position: own?.position ?? at,
      };
      return content ? sheet.total(content, column, style, alignOf(functions[i]), total) : [];
    });
  const totals = (level: BreakLevel | undefined): Element => {
    const text = level && labels.get(level);
    if (!level || !text) return [];
    const style = level === grand ? 'total' : 'subtotal';
    const shade = level === grand || level === levels[0] ? [sheet.shade(`${style}-shade`)] : [];
    const depth = Math.max(0, levels.indexOf(level));
    const label = sheet.labels([{ content: text, end: valueColumns[0].x }], keyColumns[depth]?.x ?? 0, depth, style);
    const line = { items: [...shade, ...label, ...valueItems(level, style)] };
    if (level === deepest) return [line];
    return level === grand
      ? [...(levels.length > 1 ? [{ items: [] }] : []), sheet.rule('heavy-rule'), line]
      : [sheet.rule('rule', valueColumns), line];
  };

  if (!levels.length)
    return { sheet, entries: Math.sign(result.count), list: totals(grand), groupings: [], ending: [] };
  const entries = deepest.starts.length - 1;
  const keyItems = keys.map(({ content, align, repeats }, i) =>
    sheet.put(content, keyColumns[i], i + 1 < keys.length ? 'key' : 'plain', align, repeats),
  );
  const stripe = levels.length === 1 ? [sheet.shade('stripe', (index) => index % 2 === 0)] : [];
  const groupings = levels.slice(0, -1).map((level, i): Grouping => {
    const starts = entryStarts(level.level, result);
    const footer = totals(level);
    return { starts, header: [], footer, spaced: i === 0 || footer.length > 0 };
  });
  return {
    sheet,
    entries,
    list: [{ items: [...stripe, ...keyItems, ...valueItems(deepest, 'plain')] }],
    groupings,
    ending: totals(grand),
  };
}
