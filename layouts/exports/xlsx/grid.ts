// A table's cells, formulas and widths. Once they are made, every style and warning is known.
import { fault, grouped, sequence } from '../../../core/index.ts';
import { widestLine } from '../../cells/wrap.ts';
import { type Book, type Cells, cellsOf } from './cells.ts';
import { type Formula, Formulas } from './formulas.ts';
import { type Look } from './styles.ts';
import { countBelow, type Level, type Series, type Table, type Total } from './table.ts';

const MAX_COLUMNS = 16_384;
/** In characters: the widest that a heading or a label makes its column. */
const [WIDEST_HEADING, WIDEST_LABEL] = [20, 60];

/** Cells with the place of an entry's or a group's own among them, which is -1 if it has none. */
export interface Placed extends Cells {
  readonly indexOf: (place: number) => number;
  readonly formula?: Formula;
}

export interface GridLine {
  readonly label: (group: number) => string;
  /** By column. */
  readonly totals: ReadonlyMap<number, Placed & { readonly total: Total }>;
}

export interface GridLevel extends Omit<Level, 'lines'> {
  readonly lines: readonly GridLine[];
  readonly look: Look;
  readonly labelColumn: number;
}

export interface Grid {
  readonly table: Table;
  readonly headings: readonly { readonly text: string; readonly right: boolean }[];
  readonly widths: readonly number[];
  /** By column. A formula among them covers the cells from `first` up to its own. */
  readonly entries: readonly ((Placed & { readonly first?: number }) | undefined)[];
  readonly levels: readonly GridLevel[];
}

function placed({ values, places }: Series, look: Look, book: Book): Placed {
  const cells = cellsOf(values, look, book);
  const indexOf = (place: number): number => {
    const index = places ? countBelow(places, place) : place;
    return (places && places[index] !== place) || cells.isEmpty(index) ? -1 : index;
  };
  return { ...cells, indexOf };
}

/** Makes the label's column as wide as it must be, since text runs on only as far as the next filled cell. */
function widenForLabels({ lines, starts, labelColumn }: GridLevel, widths: number[], book: Book): void {
  for (const { label, totals } of lines) {
    let widest = 0;
    for (let group = 0; group + 1 < starts.length; group++)
      widest = Math.max(
        widest,
        widestLine(book.misfits.fitted(label(group), { name: 'A label', path: book.result.path })),
      );
    const end = [...totals.keys()].reduce(
      (least, own) => (own > labelColumn ? Math.min(least, own) : least),
      widths.length,
    );
    const room = widths.slice(labelColumn, end).reduce((sum, width) => sum + width, 0);
    widths[labelColumn] += Math.max(0, Math.min(WIDEST_LABEL, widest + 4) - room);
  }
}

export function gridOf(table: Table, book: Book): Grid {
  const { columns, rowTotals = [] } = table;
  const { formatted, misfits, result } = book;
  const taken = new Set(
    table.levels.flatMap(({ lines }) => lines.flatMap(({ totals }) => totals.map((each) => each.column))),
  );
  // Labels stand in the first column that has no totals, or else in one more.
  const labelColumn = sequence(columns.length + 1).findIndex((column) => !taken.has(column));
  const count = Math.max(columns.length, labelColumn + 1);
  if (count > MAX_COLUMNS) {
    const message = `The workbook would have ${grouped(count)} columns, but a sheet holds ${grouped(MAX_COLUMNS)}. Print fewer fields, occurrences or functions.`;
    throw fault('limit', message, { path: result.path });
  }
  const plain = columns.map(({ series, isTotal }) => series && placed(series, isTotal ? 'subtotal' : 'plain', book));
  const formulas = formatted ? undefined : new Formulas(table, plain);
  const entries = plain.map((cells, column) => {
    const total = rowTotals.find((each) => each.column === column);
    if (!total || !cells) return cells;
    return { ...cells, first: total.first, formula: formulas?.ofRow(total, sequence(table.entries + 1)) };
  });
  const levels = table.levels.map(({ starts, lines, isGrand }): GridLevel => {
    const look = isGrand ? 'total' : 'subtotal';
    const totalOf = (total: Total): [number, Placed & { total: Total }] => [
      total.column,
      { ...placed(total, look, book), total, formula: formulas?.ofTotal(total, starts) },
    ];
    const own = lines.map(({ label, totals }) => ({ label, totals: new Map(totals.map(totalOf)) }));
    return { starts, isGrand, look, labelColumn, lines: own };
  });

  const allLines = levels.flatMap(({ lines }) => lines);
  const inColumn = (column: number): Cells[] =>
    [entries.at(column), ...allLines.map(({ totals }) => totals.get(column))].flatMap((cells) => cells ?? []);
  const headings = Array.from({ length: count }, (_, column) => ({
    text: misfits.fitted(columns.at(column)?.heading ?? '', { name: 'A heading', path: result.path }),
    right: inColumn(column).at(0)?.right ?? false,
  }));
  const widths = headings.map(({ text }, column) => {
    const longestWord = Math.min(WIDEST_LABEL, widestLine(text.replace(/\s/g, '\n')));
    const heading = Math.max(longestWord, Math.min(WIDEST_HEADING, widestLine(text))) + (levels.length ? 0 : 2);
    // The margin allows for bold type and for capitals, which are wider than the digits that widths count.
    return Math.ceil(1.1 * Math.max(4, heading, ...inColumn(column).map(({ width }) => width))) + 2;
  });
  for (const level of levels) widenForLabels(level, widths, book);
  return { table, headings, widths, entries, levels };
}
