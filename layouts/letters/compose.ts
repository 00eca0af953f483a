import { type Block, type Paragraph, type TextLine } from '../../core/index.ts';
import { displayWidth } from '../cells/wrap.ts';
import { type TextStyle } from '../pages/page.ts';
import { type Filler } from './fill.ts';
import { type RecordsTable } from './records-table.ts';
import { GAP_ROW, kept, type Piece, type Row, type Run } from './rows.ts';
import { typedTableRows } from './typed-table.ts';
import { sliceRuns, textOf, wrapRuns } from './wrap-runs.ts';

/** By depth. Plain text has only an underline to show a heading by. */
const HEADINGS = [
  { style: 'title', height: 1.7, underline: 'heavy-rule' },
  { style: 'section', height: 1.4, underline: 'rule' },
  { style: 'subsection', height: 1.1, underline: undefined },
] as const;
/** A paragraph with no more rows than this stays on one page. */
const SHORT_PARAGRAPH = 4;
/** The indent of an item that is in no other. */
const OUTER_ITEM = 4;

/** In plain text, what follows several blanks starts at its column on paper too, and a figure ends at its own. */
function inColumns(runs: readonly Run[], { column, width, style }: Omit<Piece, 'runs' | 'align'>): Piece[] {
  const text = textOf(runs);
  const parts = [...text.matchAll(/[^ ](?:[^ ]| (?! )|(?<=[.?!]) {2}(?! ))*/g)];
  const starts = parts.map(({ index }) => displayWidth(text.slice(0, index)));
  return parts.flatMap(({ 0: part, index }, i): Piece[] => {
    const piece = (from: number, to: number, own: number, align: Piece['align']): Piece => ({
      column: column + starts[i] + from,
      width: own,
      align,
      style,
      runs: sliceRuns(runs, index + from, index + to),
    });
    const digits = index ? /^[-+$€£(]?\d[\d.,]*(?=[-+%)]?$)/.exec(part)?.[0].length : undefined;
    if (!digits) return [piece(0, part.length, (starts.at(i + 1) ?? width + 1) - starts[i] - 1, 'left')];
    return [piece(0, digits, digits, 'right'), piece(digits, part.length, 1, 'left')];
  });
}

/** Turns a text's blocks into the rows of one letter. */
export class Composer {
  private readonly filler: Filler;
  private readonly width: number;
  private readonly table?: RecordsTable;
  /** The rows of paragraphs without a placeholder, which are the same in every letter. */
  private readonly fixed = new Map<Paragraph, readonly Row[]>();

  constructor(filler: Filler, width: number, table?: RecordsTable) {
    this.filler = filler;
    this.width = width;
    this.table = table;
  }

  private lineRows(runs: readonly Run[], { indent, verbatim }: Paragraph, style: TextStyle, height: number): Row[] {
    const blanks = verbatim ? Math.max(0, textOf(runs).search(/[^ ]/)) : 0;
    // What wraps hangs under its own start, unless that would leave it little room.
    const room = Math.ceil(this.width / 2);
    const fits = indent + displayWidth(textOf(runs)) <= this.width;
    const column = fits ? indent + blanks : Math.min(indent + blanks, room);
    const place = { column, width: this.width - column, style };
    return wrapRuns(blanks ? sliceRuns(runs, blanks, Infinity) : runs, place.width, style).map((line) => ({
      height,
      pieces: verbatim ? inColumns(line, place) : [{ column, width: place.width, align: 'left', style, runs: line }],
    }));
  }

  private paragraph(block: Paragraph, letter: number, base: TextStyle, marker: () => string): readonly Row[] {
    const { lines, verbatim, item } = block;
    const heading = block.heading ? HEADINGS[Math.min(block.heading, HEADINGS.length) - 1] : undefined;
    const style = heading?.style ?? base;
    const withMarker = (row: Row): Row => {
      const [{ column = 0 } = {}, width] = [row.pieces?.at(0), item?.list.width ?? 0];
      const runs = [{ text: marker(), weight: 'regular' } as const];
      const piece: Piece = { column: column - width, width: width - 1, align: 'right', style: base, runs };
      return column < width ? row : { ...row, pieces: [piece, ...(row.pieces ?? [])] };
    };
    const isItemEach = item && lines.length === 1 && this.filler.isList(lines[0]);
    const rows = lines
      .flatMap((line: TextLine) => this.filler.fill(line, letter, { bold: heading && true, verbatim }))
      .flatMap((runs, i) => {
        const own = this.lineRows(runs, block, style, heading?.height ?? 1);
        return item && (!i || isItemEach) ? own.with(0, withMarker(own[0])) : own;
      });
    if (!heading) {
      const { length } = rows;
      return rows.map((row, i) =>
        i + 1 < length && (length <= SHORT_PARAGRAPH || !i || i + 2 === length) ? kept(row) : row,
      );
    }
    const last = rows.map(({ pieces = [] }) => pieces[pieces.length - 1]);
    const width = last.reduce((most, { runs }) => Math.max(most, displayWidth(textOf(runs))), 0);
    if (heading.underline && width)
      rows.push({ height: 0, paint: { style: heading.underline, column: last[0].column, width } });
    return rows.map(kept);
  }

  rows(blocks: readonly Block[], letter: number, style: TextStyle): Row[] {
    const rows: Row[] = [];
    const numbers = new Map<object, number>();
    // The gaps around a block that is left out become one.
    let gap = 0;
    const add = (own: readonly Row[]): void => {
      if (!own.length) return;
      // Room for a signature belongs with the greeting above it and the name below it.
      const joins = gap > 1 || rows.at(-1)?.keep;
      if (gap > 1 && rows.length) rows.push(kept(rows.pop() as Row));
      for (; gap > 0; gap--) rows.push(joins ? kept(GAP_ROW) : GAP_ROW);
      for (const row of own) rows.push(row);
    };
    for (const [i, block] of blocks.entries()) {
      if (block.kind === 'gap') gap = i && !rows.length ? gap : Math.max(gap, block.lines);
      else if (block.kind === 'new-page') add([{ height: 0, space: 'new-page' }]);
      else if (block.kind === 'table') add(typedTableRows(block, this.filler, letter, this.width, style));
      else if (block.kind === 'records') {
        const own: Row[] = [];
        this.table?.addRows(letter, own);
        add(own);
      } else if (block.kind === 'rule') {
        const width = Math.min(this.width, block.width ?? Infinity);
        const style = block.heavy ? 'heavy-rule' : 'rule';
        // A heading needs no underline where a rule follows it.
        if (!gap && rows.at(-1)?.paint && !rows.at(-1)?.height) rows.pop();
        add([{ height: block.width ? 1 : 0.4, paint: { style, column: 0, width }, keep: true }]);
      } else {
        const list = block.item?.list;
        const marker = (): string => {
          if (list?.start === undefined) return block.indent > OUTER_ITEM ? '–' : '•';
          const number = numbers.get(list) ?? list.start;
          numbers.set(list, number + 1);
          return `${number}.`;
        };
        const own = this.fixed.get(block) ?? this.paragraph(block, letter, style, marker);
        if (list?.start === undefined && block.lines.every((line) => line.every((each) => 'text' in each)))
          this.fixed.set(block, own);
        add(own);
      }
    }
    return rows;
  }
}
