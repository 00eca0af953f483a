import { ByteWriter } from '../cells/byte-writer.ts';
import { type Piece } from './blocks.ts';
import { type PageStart } from './furniture.ts';
import { type Line, lineHeight } from './layout.ts';

interface Row {
  readonly kind: 'header' | 'entry' | 'text' | 'rule' | 'blank';
  readonly piece: number;
  readonly row: number;
}

const BLANK = 32;
const scratch = new ByteWriter();

function kindOf({ items }: Line, { index, kind }: Piece, part: number): Row['kind'] {
  for (const { cell } of items) cell?.write(index, part, scratch);
  if (scratch.take().some((byte) => byte !== BLANK) || items.some(({ picture }) => picture))
    return kind === 'record' ? 'entry' : kind === 'group' ? 'header' : 'text';
  return items.some(({ style }) => style.endsWith('rule')) ? 'rule' : 'blank';
}

function rowsOf(pieces: readonly Piece[]): Row[] {
  const rows: Row[] = [];
  pieces.forEach((own, piece) => {
    let row = 0;
    for (const line of own.element)
      for (let part = 0, parts = lineHeight(line, own.index, true); part < parts; part++)
        rows.push({ kind: kindOf(line, own, part), piece, row: row++ });
  });
  return rows;
}

/**
 * Where further pages start within pieces that are taller than their page's `room`, and the rows left on the last. Each
 * page has something to read, a rule stays with the total under it, and totals take the entry's last row along if they can.
 */
export function splitPieces(
  pieces: readonly Piece[],
  firstRoom: number,
  open: (at: Row, wanted: number) => { start: PageStart; room: number },
): { cuts: PageStart[]; free: number } {
  const rows = rowsOf(pieces);
  const isRead = (at: number): boolean => rows[at].kind !== 'rule' && rows[at].kind !== 'blank';
  const lastOfEntry = rows.findLastIndex(({ kind }) => kind === 'entry');
  const cuts: PageStart[] = [];
  for (let [start, room] = [0, firstRoom]; ;) {
    let end = Math.min(start + room, rows.length);
    if (end === rows.length) return { cuts, free: start + room - end };
    const rest = rows.length - lastOfEntry;
    const isLastOfSeveral = rows.slice(start, lastOfEntry).some(({ kind }) => kind === 'entry');
    if (end > lastOfEntry && isLastOfSeveral && rest <= open(rows[lastOfEntry], rest).room) end = lastOfEntry;
    while (end > start + 1 && !isRead(end - 1)) end--;
    let first = end;
    while (first < rows.length && !isRead(first)) first++;
    if (first === rows.length) return { cuts, free: 0 };
    const ruled =
      first > end && rows[first - 1].kind === 'rule' ? open(rows[first - 1], rows.length - first + 1) : undefined;
    const page = ruled && ruled.room > 1 ? ruled : open(rows[first], rows.length - first);
    [start, room] = [page === ruled ? first - 1 : first, page.room];
    cuts.push(page.start);
  }
}
