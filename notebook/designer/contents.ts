// Making items and changing what they hold, which may also change the room that they need.
import { type Tree } from '../../core/index.ts';
import { controlRows, functionsAt, levelsOf, sortOf } from '../document/worksheet.ts';
import {
  type Band,
  type Box,
  boxAt,
  boxesOf,
  boxOf,
  type ElementName,
  type Item,
  keyOf,
  linesNeeded,
  type Spot,
} from './bands.ts';
import { added, type Bands, changed, endOf, pasted, removed, roomAt } from './operations.ts';
import { type Workbench } from './workbench.ts';
import { setLayoutKey } from './writing.ts';

/** A text is not squeezed into a gap narrower than this. */
const LEAST_TEXT = 8;

const WORD_KEYS = ['bold', 'italic', 'underline', 'reverse', 'blink'];

export function isWords({ rule, logo }: Item): boolean {
  return rule === undefined && logo === undefined;
}

function isPlainText(item: Item): boolean {
  return keyOf(item, 'text')?.includes('{') === false;
}

/** A value's length is written down, so that longer data cannot make it run into its neighbour. */
function sized(box: Box, length: number, natural: number): Box {
  const isImplied = length === natural && (isPlainText(box.item) || box.item.rule !== undefined);
  return { ...box, length, item: { ...box.item, length: isImplied ? undefined : String(length) } };
}

/** A new item at a spot. What can wrap or shrink takes no more than the gap that is there. */
export function newBox(bench: Workbench, item: Item, spot: Spot): Box {
  const { bands, session, transaction, survey, width } = bench;
  const band = bands.find(({ id }) => id === spot.band);
  const isAlone =
    item.rule !== undefined && !band?.boxes.some(({ line, height }) => spot.line >= line && spot.line < line + height);
  const box = boxOf(item, isAlone ? { ...spot, column: 1 } : spot, survey);
  const type = session.fields(transaction).find(keyOf(item, 'field') ?? '')?.format?.type;
  const room = band ? roomAt(band, box, width) : 0;
  const shrinks = item.rule !== undefined ? room > 0 : (type ?? 'A') === 'A' && room >= LEAST_TEXT;
  return sized(box, shrinks ? Math.min(room, box.length) : box.length, box.length);
}

/** The bands with a new item at the caret, or at the first free place after it. */
export function withItem(bench: Workbench, item: Item): Bands {
  const { bands, caret, band, width } = bench;
  const under = band && boxAt(band, caret);
  const isRule = item.rule !== undefined;
  let spot = under ? { ...caret, column: endOf(under) + 1 } : caret;
  if (isRule) spot = { ...caret, column: 1 };
  while (isRule && band && roomAt(band, spot, width) < width) spot = { ...spot, line: spot.line + 1 };
  return pasted(bands, spot, [newBox(bench, item, spot)], width);
}

/** Lets a box grow to what its new content needs, as far as its neighbours allow. */
function refitted(bench: Workbench, band: Band, box: Box, item: Item): Box {
  const needs = bench.lengths.of(item);
  const others = { ...band, boxes: band.boxes.filter((each) => each !== box) };
  const wanted = box.item.length === undefined ? needs : Math.max(needs, box.length);
  const limit = bench.lineSize ?? Math.max(bench.width, endOf(box) - 1);
  let { column } = box;
  while (
    keyOf(item, 'align') === 'right' &&
    endOf(box) - column < wanted &&
    column > 1 &&
    !boxAt(others, { ...box, column: column - 1 })
  )
    column--;
  const length = Math.max(Math.min(wanted, box.length), Math.min(wanted, roomAt(others, { ...box, column }, limit)));
  return sized({ ...box, column, item }, length, box.item.length === undefined ? needs : -1);
}

/** Gives the selected items these keys. */
export function setKeys(bench: Workbench, what: string, keys: Readonly<Record<string, Tree>>): boolean {
  const resizes = Object.keys(keys).some((key) => ['text', 'field', 'function', 'heading', 'mask'].includes(key));
  const after = changed(bench.bands, (box, band) => {
    // Of a mixed selection, a rule takes only the colour, and a logo no attribute.
    if (
      !isWords(box.item) &&
      Object.keys(keys).some((key) => WORD_KEYS.includes(key) || (key === 'color' && !box.item.rule))
    )
      return box;
    const item = { ...box.item, ...keys };
    if (resizes) return refitted(bench, band, box, item);
    return 'length' in keys || 'height' in keys ? { ...box, ...boxOf(item, box, bench.survey) } : { ...box, item };
  });
  const typing = Object.values(keys).some((value) => value !== 'true' && value !== undefined) ? what : undefined;
  return bench.apply(what, after, { typing: typing && `${typing} ${bench.position}` });
}

/** Opens a box for typing: on the selected text, or for a new one at the caret. Returns whether there was one to open. */
export function startTyping(bench: Workbench, first?: string): boolean {
  const { selected, caret, band } = bench;
  const box = selected.at(0);
  const heading = box && keyOf(box.item, 'heading');
  const text = heading === undefined ? box && keyOf(box.item, 'text') : bench.lengths.headingOf(heading);
  if (!band || selected.length > 1 || (box ? text === undefined || text.includes('\n') : boxAt(band, caret)))
    return false;
  const { line, column } = box ?? caret;
  bench.typing = { band: caret.band, line, column, box, text: first ?? text ?? '' };
  bench.redraw();
  return true;
}

export function finishTyping(bench: Workbench, text: string | undefined): void {
  const { typing, bands, band } = bench;
  bench.typing = undefined;
  bench.redraw();
  if (!typing || !band || text === undefined) return;
  const heading = typing.box && keyOf(typing.box.item, 'heading');
  if (heading !== undefined && text === bench.lengths.headingOf(heading)) return;
  if (!text.trim()) return void (typing.box && bench.apply('deleting a text', removed(bands)));
  const needs = bench.lengths.of({ text });
  if (typing.box) setKeys(bench, 'changing a text', { text, heading: undefined });
  else {
    const room = roomAt(band, typing, bench.width) || needs;
    const box = sized(boxOf({ text }, typing, bench.survey), Math.min(needs, room), needs);
    bench.apply('typing a text', added(bands, band.id, [box]));
  }
  const length = bench.selected.at(0)?.length ?? needs;
  if (length < needs && !text.includes('{'))
    bench.say(`The text has ${needs} characters and room for ${length}, so it goes on in further lines.`);
}

/** What an element starts with, so that it shows in the report at once. */
function startingItems(bench: Workbench, id: string): Item[] {
  const { transaction, width } = bench;
  const field = controlRows(transaction).find((row) => id.endsWith(`.${sortOf(row)?.level}`))?.field;
  if (id === 'pageFooter')
    return [{ text: 'Page {*PAGE-NUMBER} of {*PAGE-COUNT}', length: String(width), align: 'center' }];
  if (id.startsWith('headers') && field) return [newBox(bench, { field }, { band: id, line: 1, column: 1 }).item];
  if (id === 'preface' || id === 'appendix')
    return [{ text: id === 'preface' ? 'About this report' : 'End of the report' }];
  return [];
}

export function addElement(bench: Workbench, name: ElementName): void {
  const { session, transaction, bands, survey } = bench;
  const spot = { band: name.id, line: 1, column: 1 };
  // The standard forward lines come with carried totals.
  if (
    name.id.endsWith('Forward') &&
    transaction.rows.some((row) => levelsOf(transaction).some((level) => functionsAt(row, level).includes('SUM')))
  ) {
    session.edit('carrying the totals', setLayoutKey(transaction, 'carryForward', 'grand'));
    return bench.goTo(spot);
  }
  const boxes = boxesOf(startingItems(bench, name.id), survey).map((box) => ({
    ...box,
    origin: undefined,
    selected: true,
  }));
  const band = { ...name, designed: false, keys: {}, boxes, lines: Math.max(1, linesNeeded(boxes)) };
  bench.goTo(spot);
  bench.apply(`adding the ${name.label.toLowerCase()}`, [...added(bands, name.id, []), band], { spot });
}
