// A page's texts as rows, and its rows as tables and plain lines.
import { type InkedText } from '../looks/texts.ts';
import { type Band, type Flow, type Page } from '../pages/page.ts';

export interface TextRow {
  readonly row: number;
  readonly kind: Band['kind'];
  readonly texts: InkedText[];
}

/** Rows that follow one another. Those of a table come with its columns, from left to right. */
export interface Passage {
  readonly rows: readonly TextRow[];
  readonly columns?: readonly Flow[];
}

const TABULAR: ReadonlySet<Band['kind']> = new Set(['headings', 'record', 'group', 'total']);

/** A letter has no bands. A row of its tables is told by its cells, which are not running text or are several. */
function kindInLetter(texts: readonly InkedText[]): Band['kind'] {
  const { style, flow } = texts[0].span;
  if (style === 'heading') return 'headings';
  if (style === 'note' || (flow && texts.length < 3)) return 'text';
  return style === 'total' || style === 'subtotal' ? 'total' : 'record';
}

function textRows({ bands, rows: count }: Page, texts: readonly InkedText[]): TextRow[] {
  const kinds = new Array<Band['kind']>(count).fill('text');
  for (const { kind, row, rows } of bands) kinds.fill(kind, row, row + rows);
  const rows: TextRow[] = [];
  for (const text of texts) {
    const { row } = text.span;
    if (rows.at(-1)?.row !== row) rows.push({ row, kind: kinds[row], texts: [] });
    rows[rows.length - 1].texts.push(text);
  }
  return bands.length ? rows : rows.map((row) => ({ ...row, kind: kindInLetter(row.texts) }));
}

function overlap(a: Flow, b: Flow): boolean {
  return a.column < b.column + b.width && b.column < a.column + a.width;
}

/** The narrowest places that do not overlap. Any other text lies over one or more of them. */
function columnsOf(rows: readonly TextRow[]): Flow[] {
  const places = new Map<number, Flow>();
  for (const { texts } of rows)
    for (const { place } of texts)
      if (place.width < (places.get(place.column)?.width ?? Infinity)) places.set(place.column, place);
  const columns: Flow[] = [];
  for (const place of [...places.values()].sort((a, b) => a.width - b.width))
    if (!columns.some((column) => overlap(column, place))) columns.push(place);
  return columns.sort((a, b) => a.column - b.column);
}

/** Repeated headers and carried totals are rows of the table that they stand in, but the page's footer is not. */
export function passagesOf(page: Page, texts: readonly InkedText[]): Passage[] {
  const passages: { rows: TextRow[]; isTable: boolean }[] = [];
  for (const row of textRows(page, texts)) {
    const last = passages.at(-1);
    const isFoot = page.footRow > 0 && row.row >= page.footRow;
    const isTable = TABULAR.has(row.kind) || (row.kind === 'furniture' && !isFoot && last?.isTable === true);
    if (last?.isTable === isTable) last.rows.push(row);
    else passages.push({ rows: [row], isTable });
  }
  // Headings with nothing under them make no table.
  return passages.map(({ rows, isTable }) =>
    isTable && rows.some(({ kind }) => kind !== 'headings') ? { rows, columns: columnsOf(rows) } : { rows },
  );
}

/** The first column that a place lies over and the one after its last, given that those before `from` are taken. */
export function columnRange(columns: readonly Flow[], place: Flow, from: number): [start: number, end: number] {
  let start = from;
  while (start < columns.length && columns[start].column + columns[start].width <= place.column) start++;
  let end = start + 1;
  while (end < columns.length && overlap(columns[end], place)) end++;
  return [start, end];
}
