// From changed bands to the edits of the `layout` key. An item that stays keeps its spelling and its comment.
import { marksIn, type Path } from '../../core/index.ts';
import { type DraftTransaction, mapping, valueAt } from '../document/draft.ts';
import { type Edit, type Plain, set } from '../document/edits.ts';
import { type Band, type Box, type Item, keyOf, layoutOf, linesNeeded, placingOf, type Survey } from './bands.ts';

function pathOf({ path }: DraftTransaction, id: string): Path {
  return [...path, 'layout', ...id.split('.')];
}

function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** A total in the list or the page footer has no group of its own, so it must say what it covers. */
function needsLevel({ keys }: DraftTransaction, id: string, item: Item): boolean {
  if (item.level !== undefined || !(id === 'pageFooter' || (id === 'list' && keys.level !== 'summary'))) return false;
  const inText = marksIn(keyOf(item, 'text') ?? '').map((mark) => (mark.kind === 'field' ? mark.function : undefined));
  return [keyOf(item, 'function'), ...inText].some((name) => name !== undefined && name.toUpperCase() !== 'TOT');
}

/**
 * A changed band as it is written. What an item leaves out depends on its neighbours, so once one of them moves,
 * all get their places, in reading order.
 */
export function settled(transaction: DraftTransaction, before: Band | undefined, after: Band, survey: Survey): Band {
  const geometry = ({ boxes }: Band): unknown =>
    boxes.map((box) => [box.line, box.column, box.length, placingOf(box.item)]);
  if (before?.designed && same(geometry(before), geometry(after))) return after;
  const pinned = (box: Box): Box => {
    const { item, line, column, length } = box;
    const isNatural = item.length === undefined && length === survey.lengthOf(item, column);
    const level = needsLevel(transaction, after.id, item) ? 'grand' : item.level;
    return {
      ...box,
      item: { ...item, line: `${line}`, column: `${column}`, length: isNatural ? undefined : `${length}`, level },
    };
  };
  return { ...after, boxes: after.boxes.map(pinned).sort((a, b) => a.line - b.line || a.column - b.column) };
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
  const edits = boxes.flatMap(({ item, origin }, i): Edit[] => {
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
      : [
          set(
            itemsPath,
            after.boxes.map(({ item }) => item),
          ),
        ]),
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
