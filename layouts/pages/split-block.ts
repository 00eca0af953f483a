import { ByteWriter } from '../cells/byte-writer.ts';
import { type Blocks } from './blocks.ts';
import { type Element, type Line, lineHeight } from './layout.ts';

type RowKind = 'entry' | 'text' | 'rule' | 'blank';

const BLANK = 32;
const scratch = new ByteWriter();

function kindOf({ items }: Line, index: number, part: number, inEntry: boolean): RowKind {
  for (const { cell } of items) cell?.write(index, part, scratch);
  if (scratch.take().some((byte) => byte !== BLANK)) return inEntry ? 'entry' : 'text';
  return items.some(({ style }) => style.endsWith('rule')) ? 'rule' : 'blank';
}

/**
 * The rows at which pages start within a block that is taller than a page. Each page has something to
 * read, a rule stays with the total under it, and totals take the entry's last row along if there is room.
 */
export function splitBlock(blocks: Blocks, list: Element, room: number): number[] {
  const rows: RowKind[] = [];
  blocks.each(true, (element, index) => {
    for (const line of element) {
      const height = lineHeight(line, index, true);
      for (let part = 0; part < height; part++) rows.push(kindOf(line, index, part, element === list));
    }
  });
  const lastOfEntry = rows.lastIndexOf('entry');
  const isRead = (row: number): boolean => rows[row] === 'entry' || rows[row] === 'text';
  const cuts: number[] = [];
  for (let at = 0; ;) {
    let first = at;
    while (first < rows.length && !isRead(first)) first++;
    if (first === rows.length) return cuts.length ? cuts : [0];
    const start = first > at && rows[first - 1] === 'rule' && room > 1 ? first - 1 : first;
    cuts.push(start);
    at = Math.min(start + room, rows.length);
    if (at === rows.length) return cuts;
    if (at > lastOfEntry && lastOfEntry > first && rows.length - lastOfEntry <= room) at = lastOfEntry;
    while (!isRead(at - 1)) at--;
  }
}
