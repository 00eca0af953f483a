import {
  escapedText,
  isNumeric,
  type Path,
  type Result,
  type ResultField,
  type TabularKeys,
} from '../../core/index.ts';
import { type Content, fixedContent, lateContent, listContent, withLength } from '../cells/cell.ts';
import { recordContent } from '../cells/field-content.ts';
import { OccurrenceLines, textsAcross } from '../cells/occurrences.ts';
import { printedTexts } from '../cells/printer.ts';
import { goesOn } from '../designed/entries.ts';
import { type Folio, type Grouping, type Item, type Line } from '../pages/layout.ts';
import { type SpreadField, withOccurrencesAcross } from './across.ts';
import { alignOf, arrange, type ColumnNeeds, GAP, type LabelNeeds } from './columns.ts';
import { keyContent } from './labels.ts';
import { Sheet } from './sheet.ts';
import { type Body } from './standard-layout.ts';
import { totalLines, totalsElement } from './totals.ts';

/** The fields of each column, from top to bottom. */
function stacksOf(fields: readonly ResultField[]): ResultField[][] {
  const stacks = new Map<number, ResultField[]>();
  for (const field of fields) {
    if (field.sequence && !field.sequence.ownLine)
      stacks.set(field.sequence.number, [...(stacks.get(field.sequence.number) ?? []), field]);
  }
  return [...stacks].sort(([a], [b]) => a - b).map(([, stack]) => stack);
}

export function fieldContent(field: SpreadField, result: Result, folio: Folio, occurrences: OccurrenceLines): Content {
  const { page, format } = field;
  const asItem: Content['asItem'] = field.whole && !field.subscripts ? undefined : (spelling) => spelling.field(field);
  if (page) return { ...lateContent(folio.digits, () => String(folio[page])), asItem };
  const content = field.dimensions
    ? occurrences.content({ field, ...field.values() }, result)
    : recordContent(field, result);
  return { ...withLength(content, isNumeric(format) ? undefined : field.length), asItem };
}

/** On a line of its own, a number or a date has no heading above it, so the heading goes before it. */
function captioned(field: ResultField, result: Result): Content | undefined {
  const { format, heading, page } = field;
  if (format.type === 'A' || page || !heading) return undefined;
  const column = { field, ...field.values() };
  const { texts, codes } = column.offsets ? textsAcross(column, column.offsets, result) : printedTexts(column, result);
  return {
    ...listContent(
      texts.map((text) => text.trim() && `${heading}: ${text.trim()}`),
      codes,
    ),
    asItem: (spelling) => ({
      text: `${escapedText(heading)}: ${spelling.placeholder(field)}`,
      optional: true,
      suppressIdentical: field.suppressIdentical || undefined,
    }),
  };
}

/** Whether a record's value would only repeat the one above it. A new group always shows its values. */
export function repeatTest(field: ResultField, result: Result, listed = field): Item['repeats'] {
  const own = result.levels.find(({ control }) => control?.field === listed && control.breakOn === undefined);
  if (!(field.suppressIdentical ?? own) || field.page || field.dimensions) return undefined;
  const isInGroup = goesOn((own ?? result.levels.at(-1))?.starts ?? Int32Array.of(0, result.count));
  if (own) return isInGroup;
  const { values } = field.values().vector;
  return (index) => isInGroup(index) && values[index] === values[index - 1];
}

/** A group's standard header. */
export function keyLine(sheet: Sheet, control: TabularKeys, result: Result): Line[] {
  return [{ items: [sheet.across(keyContent(control, result, `${control.field.heading}: `), 'key')] }];
}

/** The standard layout of a detail report: a line for each record, with totals under their columns. */
export function listBody(plain: Result, folio: Folio, optionsPath: Path, leastWidth = 0): Body {
  const result = withOccurrencesAcross(plain);
  const { fields, levels, grand } = result;
  const stacks = stacksOf(fields);
  const allLevels = grand ? [...levels, grand] : levels;
  // Totals need a column to sit in, even where every field has a line of its own.
  if (!stacks.length) stacks.push([]);
  const occurrences = new OccurrenceLines();
  const contents = new Map(fields.map((field) => [field, fieldContent(field, result, folio, occurrences)]));
  const totals = new Map(allLevels.map((level) => [level, totalLines(level, stacks, result)]));
  const everyTotal = [...totals.values()].flat();

  const content = (field: ResultField): Content => contents.get(field) ?? fixedContent('');
  const depth = Math.max(...stacks.map(({ length }) => length));
  const asides = fields.filter(({ sequence }) => sequence?.ownLine);
  const indent = depth ? GAP : 0;

  const columns = stacks.map((stack, i): ColumnNeeds => {
    const own = everyTotal.flatMap((line) => line.totals.filter(({ column }) => column === i));
    return {
      headings: stack.map((field) => ({ text: field.heading, align: alignOf(field) })),
      fields: stack,
      figures: stack.every(({ format }) => isNumeric(format)),
      contents: [...stack.map(content), ...own.map((total) => total.content)],
    };
  });
  const labels = everyTotal.map(({ label, totals: [{ column, content, numeric }] }): LabelNeeds => {
    return {
      width: label.width,
      before: column,
      count: numeric && !columns[column].figures ? content.width : undefined,
    };
  });
  const line = Math.max(leastWidth, ...asides.map(content).map(({ width, wraps }) => (wraps ? 0 : indent + width)));
  const sheet = new Sheet(arrange({ columns, labels, line }, result.options, optionsPath));

  // Stripes lead the eye along a line; between shaded subtotals they would only be noise.
  const striped = depth + asides.length > 1 || !levels.some(({ functions }) => functions.length);
  const stripe = striped ? [sheet.shade('stripe', (index) => index % 2 === 0)] : [];
  const columnLines = Array.from({ length: depth }, (_, line): Line => {
    const items = stacks.flatMap((stack, i) => {
      const [field, column] = [stack.at(line), sheet.grid.columns[i]];
      if (!field) return [];
      const isKey = levels.some(({ control }) => control?.field === field && control.breakOn === undefined);
      return sheet.put(content(field), column, isKey ? 'key' : 'plain', alignOf(field), repeatTest(field, result));
    });
    return { items: [...stripe, ...items] };
  });
  const asideLines = asides.map((field, i): Line => {
    const text = sheet.put(
      captioned(field, result) ?? content(field),
      { x: indent, width: sheet.grid.width - indent },
      depth ? 'aside' : 'plain',
      'left',
      repeatTest(field, result),
    );
    return { items: [...stripe, text], optional: depth > 0 || i > 0 };
  });

  const groupings = levels.map((level, i): Grouping => {
    const { control, starts } = level;
    const under = sheet.grid.columns[stacks.findIndex((stack) => control && stack.includes(control.field))]?.x;
    const footer = totalsElement(sheet, totals.get(level) ?? [], i, i ? under : 0);
    // A control field without a column would leave its groups unnamed.
    const header = control && !control.field.sequence ? keyLine(sheet, control, result) : [];
    return {
      starts,
      header,
      footer,
      spaced: i === 0 || footer.length > 0 || header.length > 0,
    };
  });
  const ending = grand ? [{ items: [] }, ...totalsElement(sheet, totals.get(grand) ?? [], 'grand')] : [];
  return { sheet, spread: result, entries: result.count, list: [...columnLines, ...asideLines], groupings, ending };
}
