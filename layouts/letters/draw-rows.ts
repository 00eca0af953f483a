import { type LetterResult } from '../../core/index.ts';
import { displayWidth } from '../cells/wrap.ts';
import { type Folio, item } from '../pages/layout.ts';
import { type Page } from '../pages/page.ts';
import { type Piece, type Row } from './rows.ts';

function drawPiece(page: Page, row: number, piece: Piece, folio: Folio): void {
  const { style, runs, width, align } = piece;
  const texts = runs.map((run) => (run.page ? String(folio[run.page]) : run.text));
  const lengths = texts.map(displayWidth);
  const spare = width - lengths.reduce((sum, length) => sum + length, 0);
  let column = piece.column + (align === 'left' ? 0 : align === 'right' ? spare : spare >> 1);
  runs.forEach(({ weight }, i) => {
    const [from, length] = [page.text.length, lengths[i]];
    page.text.text(texts[i]);
    // What takes no place of its own, such as an accent, joins the text before it.
    if (!length) return void (i && (page.spans[page.count - 1].to = page.text.length));
    const span = page.add(row, item(column, length, style), 0, from, length);
    span.flow = piece;
    span.weight = weight;
    column += length;
  });
}

/** Puts rows on a page, from the row `first`. */
export function drawRows(page: Page, rows: readonly Row[], first: number, folio: Folio, { level }: LetterResult): void {
  const topRecord = rows.find(({ table }) => table?.isRecord)?.table?.index;
  rows.forEach(({ paint, pieces = [], table }, i) => {
    const row = first + i;
    if (paint) page.add(row, item(paint.column, paint.width, paint.style), 0, page.text.length, 0);
    for (const piece of pieces) drawPiece(page, row, piece, folio);
    if (!table) return;
    const { line, index, part } = table;
    for (const each of line.items) {
      // Stripes would start differently in each letter.
      if (each.style === 'stripe' || (index !== topRecord && each.repeats?.(index))) continue;
      const from = page.text.length;
      const length = each.cell ? each.cell.write(index, part, page.text) : 0;
      if (!length && each.cell) continue;
      const span = page.add(row, each, index, from, length);
      // The table's grand total is really that of the letter's group.
      if (span.total?.level === 'grand') span.total = level === undefined ? undefined : { ...span.total, level };
    }
  });
}
