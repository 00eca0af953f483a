import {
  type BreakLevel,
  type FunctionValues,
  isNumeric,
  type Path,
  type Result,
  type ResultField,
  SYSTEM_FUNCTIONS,
  type Vector,
} from '../../core/index.ts';
import { type Content, fixedContent, lateContent } from '../cells/cell.ts';
import { contentOf } from '../cells/printer.ts';
import { type Element, type Folio, type Grouping, type Item, type Line } from '../pages/layout.ts';
import { type Align } from '../pages/page.ts';
import { arrange, type ColumnNeeds, GAP, type LabelNeeds } from './columns.ts';
import { FUNCTION_WORDS, groupLabel, keyContent } from './labels.ts';
import { Sheet } from './sheet.ts';
import { type Body } from './standard-layout.ts';

/** A function's values, and the column they sit in. */
interface Total {
  readonly column: number;
  readonly content: Content;
  readonly numeric: boolean;
}

/** One line under a group: its label, and its totals from left to right. */
interface TotalLine {
  readonly label: Content;
  readonly totals: readonly Total[];
}

function alignOf({ format }: ResultField): Align {
  return isNumeric(format) ? 'right' : 'left';
}

/** The fields of each column, from top to bottom. */
function stacksOf(fields: readonly ResultField[]): ResultField[][] {
  const stacks = new Map<number, ResultField[]>();
  for (const field of fields) {
    if (field.sequence && !field.sequence.ownLine)
      stacks.set(field.sequence.number, [...(stacks.get(field.sequence.number) ?? []), field]);
  }
  return [...stacks.values()];
}

function fieldContent(field: ResultField, result: Result, folio: Folio): Content {
  const { page } = field;
  if (page) return lateContent(String(result.count).length + 1, () => String(folio[page]));
  return contentOf({ field, format: field.format, vector: field.records() }, result);
}

/**
 * A level's lines, one for each function. A field that shares its column, or has none, is named in the
 * label; the latter's values go in the last column.
 */
function totalLines(level: BreakLevel, stacks: readonly ResultField[][], result: Result): TotalLine[] {
  const line = (word: string, functions: readonly FunctionValues[]): TotalLine => {
    const columnOf = ({ field }: FunctionValues): number =>
      (stacks.findIndex((stack) => stack.includes(field)) + stacks.length) % stacks.length;
    const totals = functions.map((each): Total => {
      return {
        column: columnOf(each),
        content: contentOf({ ...each, role: each.name }, result),
        numeric: isNumeric(each.format),
      };
    });
    return { label: groupLabel(level, word, result), totals: totals.sort((a, b) => a.column - b.column) };
  };
  return SYSTEM_FUNCTIONS.flatMap((name) => {
    const functions = level.functions.filter((each) => each.name === name);
    const alone = functions.filter(({ field }) => stacks.some((stack) => stack.length === 1 && stack[0] === field));
    const others = functions.filter((each) => !alone.includes(each));
    const named = others.map((each) =>
      line(`${FUNCTION_WORDS[name]} of ${each.field.heading.replace(/\s+/g, ' ')}`, [each]),
    );
    return alone.length ? [line(FUNCTION_WORDS[name], alone), ...named] : named;
  });
}

/** `under` is where the level's control field starts. */
function totalsElement(
  sheet: Sheet,
  lines: readonly TotalLine[],
  depth: 'inner' | 'outer' | 'grand',
  under = 0,
): Element {
  if (!lines.length) return [];
  const style = depth === 'grand' ? 'total' : 'subtotal';
  const shade = depth === 'inner' ? [] : [sheet.shade(`${style}-shade`)];
  const placeOf = ({ column, content, numeric }: Total): { x: number; width: number } => {
    const { x, width, align } = sheet.grid.columns[column];
    return numeric && align === 'left' ? { x: x + width - content.width, width: content.width } : { x, width };
  };
  const texts = lines.map(({ label, totals }): Line => {
    const values = totals.map((total) =>
      sheet.put(total.content, placeOf(total), style, total.numeric ? 'right' : 'left'),
    );
    return { items: [...shade, sheet.label(label, under, values[0].column, style), ...values] };
  });
  const widestFirst = lines
    .flatMap(({ totals }) => totals)
    .sort((a, b) => a.column - b.column || placeOf(a).x - placeOf(b).x);
  const ruled = widestFirst.filter((total, i) => total.column !== widestFirst[i - 1]?.column).map(placeOf);
  return [depth === 'grand' ? sheet.rule('heavy-rule') : sheet.rule('rule', ruled), ...texts];
}

/** Whether a record's value would only repeat the one above it. A new group always shows its values. */
function repeatTest(field: ResultField, result: Result): Item['repeats'] {
  const own = result.levels.find(({ control }) => control?.field === field && control.breakOn === undefined);
  if (!(field.suppressIdentical ?? own) || field.page) return undefined;
  const starts = new Uint8Array(result.count + 1);
  for (const start of (own ?? result.levels.at(-1))?.starts ?? [0]) starts[start] = 1;
  const { values }: Vector = field.records();
  return own ? (index) => starts[index] === 0 : (index) => starts[index] === 0 && values[index] === values[index - 1];
}

/** The standard layout of a detail report: a line for each record, with totals under their columns. */
export function listBody(result: Result, folio: Folio, optionsPath: Path): Body {
  const { fields, levels, grand } = result;
  const stacks = stacksOf(fields);
  const allLevels = grand ? [...levels, grand] : levels;
  // Totals need a column to sit in, even where every field has a line of its own.
  if (!stacks.length) stacks.push([]);
  const contents = new Map(fields.map((field) => [field, fieldContent(field, result, folio)]));
  const totals = new Map(allLevels.map((level) => [level, totalLines(level, stacks, result)]));
  const everyTotal = [...totals.values()].flat();

  const needs = stacks.map((stack, i): ColumnNeeds => {
    const lengths = stack.flatMap(({ length, format }) => (length !== undefined && !isNumeric(format) ? [length] : []));
    return {
      headings: stack.map(({ heading }) => heading),
      align: stack.every((field) => alignOf(field) === 'right') ? 'right' : 'left',
      contents: [
        ...stack.flatMap((field) => contents.get(field) ?? []),
        ...everyTotal.flatMap((line) => line.totals.filter(({ column }) => column === i).map(({ content }) => content)),
      ],
      length: lengths.length ? Math.max(...lengths) : undefined,
    };
  });
  const labels = everyTotal.map(({ label, totals: [{ column, content, numeric }] }): LabelNeeds => {
    return {
      width: label.width,
      before: column,
      count: numeric && needs[column].align === 'left' ? content.width : undefined,
    };
  });
  const sheet = new Sheet(arrange(needs, labels, result.options, optionsPath), folio);

  const content = (field: ResultField): Content => contents.get(field) ?? fixedContent('');
  const depth = Math.max(...stacks.map(({ length }) => length));
  const asides = fields.filter(({ sequence }) => sequence?.ownLine);
  // Stripes lead the eye along a line; between shaded subtotals they would only be noise.
  const striped = depth + asides.length > 1 || !levels.some(({ functions }) => functions.length);
  const stripe = striped ? [sheet.shade('stripe', (index) => index % 2 === 0)] : [];
  const columnLines = Array.from({ length: depth }, (_, line): Line => {
    const items = stacks.flatMap((stack, i) => {
      const [field, column] = [stack.at(line), sheet.grid.columns[i]];
      if (!field) return [];
      const isKey = levels.some(({ control }) => control?.field === field && control.breakOn === undefined);
      const width =
        column.length && content(field).wraps ? Math.min(column.width, Math.max(2, column.length)) : column.width;
      return sheet.put(
        content(field),
        { x: column.x, width },
        isKey ? 'key' : 'plain',
        column.align,
        repeatTest(field, result),
      );
    });
    return { items: [...stripe, ...items] };
  });
  const asideLines = asides.map((field, i): Line => {
    const indent = depth ? GAP : 0;
    const width = Math.min(
      sheet.grid.width - indent,
      content(field).wraps ? Math.max(2, field.length ?? Infinity) : Infinity,
    );
    const text = sheet.put(
      content(field),
      { x: indent, width },
      depth ? 'aside' : 'plain',
      'left',
      repeatTest(field, result),
    );
    return { items: [...stripe, text], optional: depth > 0 || i > 0 };
  });

  const groupings = levels.map((level, i): Grouping => {
    const { control, starts } = level;
    const under = sheet.grid.columns[stacks.findIndex((stack) => control && stack.includes(control.field))]?.x;
    const footer = totalsElement(sheet, totals.get(level) ?? [], i === 0 ? 'outer' : 'inner', i ? under : 0);
    // A control field without a column would leave its groups unnamed.
    const header =
      control && !control.field.sequence
        ? keyContent(control, result, (key) => `${control.field.heading}: ${key}`)
        : undefined;
    return {
      starts,
      header: header ? [{ items: [sheet.across(header, 'key')] }] : [],
      footer,
      spaced: i === 0 || footer.length > 0 || Boolean(header),
    };
  });
  const ending = grand ? [{ items: [] }, ...totalsElement(sheet, totals.get(grand) ?? [], 'grand')] : [];
  return { sheet, entries: result.count, list: [...columnLines, ...asideLines], groupings, ending };
}
