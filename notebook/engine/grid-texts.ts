import { type Format, type Nested, nestedAt, type Value, valueAt, type Values, valueText } from '../../core/index.ts';

/** A value as a grid shows it: whole, and with no mask. */
export function shownText(value: Value, format: Format): string {
  const plain = valueText(value, format);
  return format.type === 'T' ? plain.replace('T', ' ') : plain;
}

/** -1 is an occurrence that is not there. */
export function itemText({ vector, format }: Values, item: number): string {
  return item < 0 ? '' : shownText(valueAt(vector, item, format), format);
}

/** Bars part a record's occurrences, and commas the values within one. */
function joined(texts: Nested<string>, separator = ' | '): string {
  return typeof texts === 'string' ? texts : texts.map((each) => joined(each, ', ')).join(separator);
}

/** The rows of a grid, with all of a field's occurrences in one cell. */
export function gridTexts(columns: readonly Values[], count: number): string[][] {
  return Array.from({ length: count }, (_, row) =>
    columns.map((column) => joined(nestedAt(column.offsets ?? [], row, (item) => itemText(column, item)))),
  );
}
