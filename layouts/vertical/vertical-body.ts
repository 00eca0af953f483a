import {
  type BreakLevel,
  fault,
  isNumeric,
  type ItemSpec,
  type Path,
  type Result,
  sequence,
  typedName,
} from '../../core/index.ts';
import { type Content, fixedContent, listContent } from '../cells/cell.ts';
import { totalContent } from '../cells/printer.ts';
import { widestLine } from '../cells/wrap.ts';
import { type Element, type Folio, type Grouping, type Line } from '../pages/layout.ts';
import { capacity, FONT_SIZES } from '../pages/paper.ts';
import { alignOf, GAP, LEAST_WIDTH } from '../standard/columns.ts';
import { FUNCTION_WORDS, groupLabel, keyContent, keyHeading, oneLine } from '../standard/labels.ts';
import { repeatTest } from '../standard/list.ts';
import { Sheet } from '../standard/sheet.ts';
import { type Body } from '../standard/standard-layout.ts';
import { entriesOf, type FieldEntry, type GroupEntry } from './entries.ts';

/** Labels wrap beyond this share of the line. */
const LABEL_SHARE = 0.35;

function totalsOf({ functions }: BreakLevel, result: Result): { label: string; content: Content; isAmount: boolean }[] {
  return functions.map((each) => ({
    label: `${FUNCTION_WORDS[each.name]} of ${oneLine(each.field.heading) || each.field.name}`,
    content: totalContent(each, result),
    isAmount: isNumeric(each.format),
  }));
}

/** A heading that prints only for the records with a value under it. An empty value equals nothing, not even itself. */
function whereFilled(item: ItemSpec): ItemSpec {
  const name = item.heading && !/[.(]/.test(item.heading) ? typedName(item.heading) : undefined;
  return name ? { ...item, when: [{ if: `NOT ${name} = ${name}`, hidden: true }] } : item;
}

/** The vertical list: each field of a record on a line of its own, after its heading. */
export function verticalBody(result: Result, folio: Folio, optionsPath: Path): Body {
  const { levels, grand, options, count } = result;
  const room = options.lineSize ?? capacity(options, false, FONT_SIZES.usual);
  const widestLabel = Math.floor(LABEL_SHARE * room);
  const totals = new Map([...levels, ...(grand ? [grand] : [])].map((level) => [level, totalsOf(level, result)]));
  const everyTotal = [...totals.values()].flat();
  const labelsWidth = (labels: readonly string[]): number =>
    Math.min(widestLabel, Math.max(1, ...labels.map(widestLine)));
  const labels = [
    ...result.fields.flatMap(({ heading, groupName = '' }) => [heading, groupName]),
    ...everyTotal.map(({ label }) => label),
  ];
  const entries = entriesOf(result, folio, room - labelsWidth(labels) - GAP);
  const values = [...entries.filter((entry) => 'content' in entry), ...everyTotal];
  const groups = entries.filter((entry) => 'members' in entry);

  const label = {
    x: 0,
    width: Math.max(
      labelsWidth([...entries, ...everyTotal].map((each) => each.label)),
      ...groups.map(({ numbers }) => numbers.width),
    ),
  };
  const x = label.width + GAP;
  const least =
    x +
    Math.max(
      2,
      ...values.map(({ content }) => (content.wraps ? 0 : content.width)),
      ...groups.map(({ width }) => width),
    );
  if (options.lineSize && least > options.lineSize) {
    const message = `A heading and its value need ${least} characters, but lineSize is ${options.lineSize}. Raise or remove lineSize.`;
    throw fault('too-wide', message, { path: [...optionsPath, 'lineSize'] });
  }
  const natural = x + Math.max(0, ...values.map(({ content }) => content.width));
  const width = Math.max(least, Math.min(room, Math.max(LEAST_WIDTH, natural)));
  const sheet = new Sheet({ columns: [], width });
  const amounts = Math.max(0, ...values.map(({ content, isAmount }) => (isAmount ? content.width : 0)));
  const placeOf = (isAmount: boolean): { x: number; width: number } => ({ x, width: isAmount ? amounts : width - x });

  const fieldLine = ({ label: text, field, content, isAmount }: FieldEntry, isFirst: boolean): Line => {
    const repeats = field.suppressIdentical ? repeatTest(field, result) : undefined;
    const leads = isFirst && !repeats && !field.dimensions && entries.length > 1;
    const items = [
      ...(leads ? [sheet.shade('stripe')] : []),
      sheet.put(
        { ...fixedContent(text), asItem: (spelling) => spelling.heading(field) },
        label,
        'aside',
        'left',
        repeats,
      ),
      sheet.put(content, placeOf(isAmount), leads ? 'key' : 'plain', isAmount ? 'right' : 'left', repeats),
    ];
    return { items, optional: Boolean(repeats) };
  };
  const groupLines = ({ label: text, members, numbers, filled }: GroupEntry): Line[] => {
    let end = label.width;
    const places = members.map(({ width }) => ({ x: (end += GAP + width) - width, width }));
    const headings = members.map((member, i) =>
      sheet.put(
        { ...listContent([member.label], filled), asItem: (spelling) => whereFilled(spelling.heading(member.field)) },
        places[i],
        'aside',
        alignOf(member.field),
      ),
    );
    const cells = members.map(({ content, field }, i) => sheet.put(content, places[i], 'plain', alignOf(field)));
    return [
      { items: [sheet.put(fixedContent(text), label, 'aside'), ...headings], optional: true },
      { items: [sheet.put(numbers, label, 'aside', 'right'), ...cells], optional: true },
    ];
  };
  const totalLines = (level: BreakLevel): Element => {
    const style = level === grand ? 'total' : 'subtotal';
    const shade = sheet.shade(`${style}-shade`);
    const lines = (totals.get(level) ?? []).map(({ label: text, content, isAmount }, position): Line => {
      const value = sheet.total(content, placeOf(isAmount), style, isAmount ? 'right' : 'left', {
        level: level.level,
        position,
      });
      return { items: [shade, sheet.put(fixedContent(text), label, 'plain'), value] };
    });
    if (!lines.length) return [];
    const title = { items: [shade, sheet.across(groupLabel(level, 'Total', result), style)] };
    return [{ items: [] }, sheet.rule(level === grand ? 'heavy-rule' : 'rule'), title, ...lines];
  };

  const groupings = levels.map((level, depth): Grouping => {
    const { control, starts } = level;
    const name = control && keyContent(control, result, `${oneLine(keyHeading(control))}: `.replace(/^: /, ''));
    const header: Line[] = name ? [{ items: [sheet.across(name, 'heading', Math.min(depth * GAP, x))] }] : [];
    if (level === levels.at(-1)) header.push({ items: [] });
    return { starts, header, footer: totalLines(level), spaced: true };
  });
  if (entries.length > 1 || result.fields.some(({ dimensions }) => dimensions))
    groupings.push({ starts: sequence(count + 1), header: [], footer: [], spaced: true });
  return {
    sheet,
    entries: count,
    list: entries.flatMap((entry, i) => ('members' in entry ? groupLines(entry) : fieldLine(entry, i === 0))),
    groupings,
    ending: grand ? totalLines(grand) : [],
  };
}
