// From changed bands to the edits of the `layout` key. An item that stays keeps its spelling and its comment.
import { type Path } from '../../core/index.ts';
import { type DraftTransaction, mapping, valueAt } from '../document/draft.ts';
import { type Edit, type Plain, set } from '../document/edits.ts';
import { type Band, type Box, impliedPlace, type Item, layoutOf, linesNeeded } from './bands.ts';

function pathOf({ path }: DraftTransaction, id: string): Path {
  return [...path, 'layout', ...id.split('.')];
}

function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** A place that the file left out stays out while it is still what the item before implies. */
function itemsOf(boxes: readonly Box[]): Item[] {
  return boxes.map((box, i) => {
    const { item, line, column, origin } = box;
    const before = boxes[i - 1] as Box | undefined;
    const written = (key: 'line' | 'column', value: number, implied: number): string | undefined =>
      origin !== undefined && item[key] === undefined && value === implied ? undefined : String(value);
    return {
      ...item,
      line: written('line', line, impliedPlace(before).line),
      column: written('column', column, impliedPlace(before, line).column),
    };
  });
}

export function differs(before: Band | undefined, after: Band): boolean {
  const essence = ({ lines, boxes }: Band): unknown => [
    lines,
    boxes.map(({ item, line, column }) => [item, line, column]),
  ];
  return !before || !same(essence(before), essence(after));
}

function itemEdits(path: Path, before: Band, { boxes }: Band): Edit[] {
  const order = before.boxes.map(({ origin }) => origin);
  const edits = itemsOf(boxes).flatMap((item, i): Edit[] => {
    const { origin } = boxes[i];
    const at = origin === undefined ? -1 : order.indexOf(origin, i);
    order.splice(i, 0, ...(at < 0 ? [undefined] : order.splice(at, 1)));
    if (origin === undefined || at < 0) return [{ op: 'insert', path: [...path, i], value: item }];
    const old = before.boxes[origin].item;
    const keys = Object.keys({ ...item, ...old }).filter((key) => !same(old[key], item[key]));
    return [
      ...(at === i ? [] : [{ op: 'move', path: [...path, at], to: i } as const]),
      ...keys.map((key) => set([...path, i, key], item[key])),
    ];
  });
  return [...edits, ...order.slice(boxes.length).map(() => set([...path, boxes.length], undefined))];
}

/** Writes a band that has changed, or that is new. */
export function bandEdits(transaction: DraftTransaction, before: Band | undefined, after: Band): Edit[] {
  const [path, own] = [pathOf(transaction, after.id), valueAt(layoutOf(transaction), after.id.split('.'))];
  const isBare = Array.isArray(own) || !Object.keys(mapping(own)).length;
  const itemsPath = isBare ? path : [...path, 'items'];
  const lines = after.lines > linesNeeded(after.boxes) ? String(after.lines) : undefined;
  return [
    ...(before?.designed && after.boxes.length
      ? itemEdits(itemsPath, before, after)
      : [set(itemsPath, itemsOf(after.boxes))]),
    ...(lines === before?.keys.lines ? [] : [set([...path, 'lines'], lines)]),
  ];
}

export function setElementKey(transaction: DraftTransaction, id: string, key: string, value: Plain): Edit[] {
  return [set([...pathOf(transaction, id), key], value)];
}

/** Lets an element follow the worksheet again. Its page rules stay, unless it goes altogether. */
export function resetting(transaction: DraftTransaction, { id, keys }: Band, altogether: boolean): Edit[] {
  const path = pathOf(transaction, id);
  const hasRules = Object.keys(keys).some((key) => key !== 'lines');
  return hasRules && !altogether
    ? ['items', 'lines'].map((key) => set([...path, key], undefined))
    : [set(path, undefined)];
}

/** A layout stays the bare name of a look until it needs another key. */
export function setLayoutKey(transaction: DraftTransaction, key: string, value: Plain): Edit[] {
  const path = [...transaction.path, 'layout'];
  return [set(key === 'look' && typeof transaction.layout !== 'object' ? path : [...path, key], value)];
}
