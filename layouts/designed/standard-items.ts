// The elements that follow the worksheet, as a layout would write them.
import {
  type ElementKind,
  escapedText,
  isNumeric,
  type ItemSpec,
  type Result,
  type ResultField,
} from '../../core/index.ts';
import { type Spelling } from '../cells/cell.ts';
import { goesAcross } from '../cells/occurrences.ts';
import { type Element, type Item } from '../pages/layout.ts';
import { type SpreadField } from '../standard/across.ts';
import { type Sheet } from '../standard/sheet.ts';
import { usualStyle } from './attributes.ts';

export type LocatedItem = ItemSpec & { line: number; column: number; length: number };

function spellingOf(result: Result, printed: (field: ResultField) => void): Spelling {
  const nameOf = ({ whole, subscripts = '', ...own }: SpreadField): string => {
    const name = result.design?.nameOf(whole ?? own) ?? own.name;
    return subscripts ? name.replace(/\([\d:,*]+\)$/, '') + subscripts : name;
  };
  /** The worksheet can have a field twice, and its name then means the first. */
  const twinOf = (field: SpreadField): ResultField | undefined =>
    field.whole || !/_\d+$/.test(field.name)
      ? undefined
      : result.editable.find((each) => each.name !== field.name && nameOf(each) === nameOf(field));
  return {
    field(field) {
      printed(field);
      const twin = twinOf(field);
      if (!twin) return { field: nameOf(field) };
      const { mask = '', decimals, sign, printZero } = field;
      return { field: nameOf(field), mask, decimals, sign, printZero };
    },
    heading(field: SpreadField) {
      if (field.whole ?? twinOf(field)) return { text: escapedText(field.heading) };
      printed(field);
      return { heading: nameOf(field) };
    },
    placeholder(field) {
      const name = nameOf(field);
      const mask = twinOf(field) && field.mask;
      return `{${/[:{}?]|^\w+\s*\(\D/.test(name.replace(/\([\d:,*]+\)$/, '')) ? `"${name}"` : name}${mask ? `:${mask}` : ''}}`;
    },
  };
}

export function standardItems(
  element: Element,
  kind: ElementKind,
  level: unknown,
  sheet: Sheet,
  result: Result,
): LocatedItem[] {
  let field: ResultField | undefined;
  const spelling = spellingOf(result, (printed) => (field = printed));
  const written = (item: Item, line: number, isOptional: boolean): LocatedItem[] => {
    const { column, width, align, style } = item;
    const place = { line, column: column + 1, length: width };
    if (style === 'rule' || style === 'heavy-rule') return [{ ...place, rule: style === 'rule' ? 'thin' : 'thick' }];
    field = undefined as ResultField | undefined;
    const spec = sheet.sources.get(item)?.(spelling);
    if (!spec || spec.text === '' || (spec.heading && !field?.heading)) return [];
    const isValue = field && spec.field !== undefined && !spec.function;
    const isFigure =
      field && (spec.function?.endsWith('CNT') ?? false)
        ? true
        : field &&
          isNumeric(field.format) &&
          !(isValue && goesAcross(field, result)) &&
          !(spec.heading && kind === 'list');
    const wrapsAt = isValue && field?.format.type === 'A' ? field.length : undefined;
    const all: LocatedItem = {
      ...place,
      length: Math.min(width, Math.max(2, wrapsAt ?? width)),
      ...spec,
      // A key that is cut from a number or a date need not be one, so its side is always written.
      align:
        align === (isFigure ? 'right' : 'left') && !(isValue && result.summary && align === 'right')
          ? undefined
          : align,
      style:
        style === usualStyle(kind, level, spec, false) && kind !== 'title' ? undefined : (style as ItemSpec['style']),
      optional: spec.optional ?? ((isOptional && isValue) || undefined),
    };
    return [Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)) as LocatedItem];
  };
  return element.flatMap(({ items, optional = false }, row) =>
    items.flatMap((item) => written(item, row + 1, optional)),
  );
}
