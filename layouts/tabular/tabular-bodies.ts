import {
  figurePosition,
  parentGroups,
  type Path,
  type Result,
  sequence,
  type TabularLevel,
  type TabularResult,
} from '../../core/index.ts';
import { type Content, fixedContent, listContent, withLength } from '../cells/cell.ts';
import { widestLine } from '../cells/wrap.ts';
import { type Element, type Grouping, type Item, item, type Line } from '../pages/layout.ts';
import { type TextStyle } from '../pages/page.ts';
import { alignOf, type Column, type ColumnNeeds } from '../standard/columns.ts';
import { FUNCTION_WORDS, groupLabel, keyHeading, keyTexts, oneLine } from '../standard/labels.ts';
import { Sheet } from '../standard/sheet.ts';
import { type Body } from '../standard/standard-layout.ts';
import { captionOf } from './caption.ts';
import { figureContents } from './figures.ts';
import { type Panel, panelsOf } from './panels.ts';

/** The across field's heading, over a rule that gathers its columns. */
function acrossHeading(sheet: Sheet, text: string, columns: readonly Column[]): Line[] {
  const [first, last] = [columns.at(0), columns.at(-1)];
  if (!first || !last || !text.trim()) return [];
  const [end, shade] = [last.x + last.width, sheet.shade('heading-shade')];
  const width = Math.min(widestLine(text), end);
  const x = Math.max(0, Math.min(end - width, (first.x + end - width) >> 1));
  const heading = sheet.put(fixedContent(text), { x, width: end - x }, 'heading');
  return [{ items: [shade, heading] }, { items: [shade, item(first.x, end - first.x, 'rule')] }];
}

/** A tabular report has a line for each function of each row. It has a body for each panel of its columns. */
export function tabularBodies(result: Result, tabular: TabularResult, optionsPath: Path): Body[] {
  const { levels, grand, across } = tabular;
  const rows = levels.at(-1) ?? grand;
  const names = grand.functions.map(({ name }) => name);
  const count = across.vector.values.length;
  const figures = new Map([...levels, grand].map((level) => [level, figureContents(level, count, result)]));
  const keys = levels.flatMap((level) => {
    if (!level.control) return [];
    const { field, format, ends } = level.control;
    const groups = parentGroups(rows, level);
    const { texts, codes } = keyTexts(level.control, result);
    const content = listContent(
      texts,
      groups.map((group) => codes[group]),
      format.type === 'A',
    );
    return {
      groups,
      heading: { text: keyHeading(level.control), align: ends ? ('left' as const) : alignOf(level.control) },
      content: withLength(content, format.type === 'A' ? field.length : undefined),
      repeats: field.suppressIdentical === false ? undefined : (row: number) => groups[row] === groups[row - 1],
    };
  });
  const words = names.length > 1 || !keys.length ? names.map((name) => fixedContent(FUNCTION_WORDS[name])) : [];
  const addsUp = names.every((name) => /SUM|CNT/.test(name));
  const word = addsUp || words.length ? 'Total' : FUNCTION_WORDS[names[0]];
  const labels = new Map(
    [...levels, grand].filter((level) => level !== rows).map((level) => [level, groupLabel(level, word, result)]),
  );

  const own = keyTexts(across, result);
  const headings = tabular.headings ?? Array.from(own.codes, (code) => own.texts[code]);
  const needs = {
    stubs: [
      ...keys.map(({ heading, content }) => ({ headings: [heading], figures: false, contents: [content] })),
      ...(words.length ? [{ headings: [], figures: false, contents: words }] : []),
    ],
    labels: { width: Math.max(0, ...Array.from(labels.values(), ({ width }) => width)), count: keys.length },
    figures: [...headings, word === 'Total' ? word : 'Overall'].map((text, i): ColumnNeeds => ({
      headings: [{ text, align: 'right' }],
      figures: true,
      contents: [...figures.values()].flatMap((contents) => contents[i]),
    })),
  };

  const body = ({ grid, first }: Panel, _: number, panels: readonly Panel[]): Body => {
    const sheet = new Sheet(grid);
    const columns = grid.columns.slice(needs.stubs.length);
    const lines = (level: TabularLevel, style: TextStyle, ground: Item[], start: Item[]): Line[] =>
      names.map((_name, f) => {
        const word = words.length
          ? [sheet.put(words[f], grid.columns[keys.length], style === 'plain' ? 'aside' : style)]
          : [];
        const values = columns.flatMap((column, i) => {
          const content: Content | undefined = figures.get(level)?.[first + i][f];
          const total = { level: level.level, position: figurePosition(tabular, first + i, f) };
          const look = style === 'plain' && first + i === count ? 'subtotal' : style;
          return content ? sheet.total(content, column, look, 'right', total) : [];
        });
        return { items: [...ground, ...(f ? [] : start), ...word, ...values] };
      });
    const totals = (level: TabularLevel, depth: number): Element => {
      const content = labels.get(level);
      if (!content) return [];
      const style = level === grand ? 'total' : 'subtotal';
      const end = grid.columns[keys.length].x;
      const label = sheet.labels([{ content, end }], grid.columns[depth].x, depth, style);
      const rule = level === grand ? sheet.rule('heavy-rule') : sheet.rule('rule', columns);
      return [rule, ...lines(level, style, depth ? [] : [sheet.shade(`${style}-shade`)], label)];
    };
    const entries = rows.cells.columns.length && rows.starts.length - 1;
    const groupings = levels.slice(0, -1).map((level, i): Grouping => {
      const { groups } = keys[i];
      const starts = sequence(entries + 1).filter((row) => groups[row] !== groups[row - 1]);
      return { starts, header: [], footer: totals(level, i), spaced: true };
    });
    const keyItems = keys.map(({ content, heading, repeats }, i) =>
      sheet.put(content, grid.columns[i], i + 1 < keys.length ? 'key' : 'plain', heading.align, repeats),
    );
    // Plain text has no stripes, so rows of several lines stand apart.
    if (keys.length && words.length)
      groupings.push({ starts: sequence(entries + 1), header: [], footer: [], spaced: true });
    const stripe = keys.length !== 1 || words.length ? [] : [sheet.shade('stripe', (row) => row % 2 === 0)];
    const spanned = columns.slice(0, count - first);
    const part = spanned.length > 1 ? `columns ${first + 1}-${first + spanned.length}` : `column ${first + 1}`;
    const heading = oneLine(keyHeading(across));
    const gap = keys.length > 1 || words.length ? [{ items: [] }] : [];
    return {
      sheet,
      caption: captionOf(tabular),
      overHeadings: acrossHeading(sheet, panels.length > 1 ? `${heading}, ${part} of ${count}` : heading, spanned),
      entries,
      list: lines(rows, 'plain', stripe, keyItems),
      groupings,
      ending: !entries
        ? [{ items: [sheet.across(fixedContent('No record has a value for this table.'), 'plain')] }]
        : keys.length
          ? [...gap, ...totals(grand, 0)]
          : [],
    };
  };
  const panels = panelsOf(needs, result.options, optionsPath);
  return (rows.cells.columns.length ? panels : panels.slice(0, 1)).map(body);
}
