// A layout as the designer shows it: each element a band, and each item a box with its place worked out.
import { type Tree } from '../../core/index.ts';
import { type DraftTransaction, type Keys, mapping, valueAt } from '../document/draft.ts';
import { controlRows, sortOf } from '../document/worksheet.ts';

/** An item's keys, as typed. */
export type Item = Readonly<Record<string, Tree>>;

export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Spot extends Place {
  readonly band: string;
}

export interface Box extends Place {
  readonly item: Item;
  readonly length: number;
  readonly height: number;
  /** Where the file has it among its band's items. */
  readonly origin?: number;
  readonly selected?: boolean;
}

export interface ElementName {
  /** Its path under `layout`, with a dot: `title`, `headers.1`. */
  readonly id: string;
  readonly label: string;
  readonly prints: string;
}

export interface Band extends ElementName {
  /** Without items of its own, it follows the worksheet. */
  readonly designed: boolean;
  readonly boxes: readonly Box[];
  readonly lines: number;
  readonly keys: Keys;
}

/** What the designer needs to know of the report as it last ran. */
export interface Survey {
  /** By id, the elements that print something without a design. */
  readonly standard: Readonly<Record<string, { readonly items: readonly Item[]; readonly lines: number } | undefined>>;
  /** Where the engine put the items of a designed element, unless they have changed since. */
  readonly placed?: (id: string, items: readonly Item[]) => readonly Pick<Box, 'column' | 'length'>[] | undefined;
  readonly lengthOf: (item: Item, column: number) => number;
}

const LOGO_LINES = 3;
const LOOK_KEYS = ['bold', 'italic', 'underline', 'reverse', 'blink', 'color', 'when', 'suppressIdentical'];
/** A table's rows and totals are laid out by its own cell. */
const AROUND_A_TABLE = ['title', 'preface', 'header', 'appendix', 'pageFooter'];

export function keyOf(item: Item, key: string): string | undefined {
  const value = item[key];
  return typeof value === 'string' ? value : undefined;
}

export function wholeOf(value: Tree): number | undefined {
  return typeof value === 'string' && /^\d{1,6}$/.test(value) && Number(value) > 0 ? Number(value) : undefined;
}

/** The keys of `layout`, also where it is only the name of a look. */
export function layoutOf({ layout }: DraftTransaction): Readonly<Record<string, Tree>> {
  return typeof layout === 'string' ? { look: layout } : mapping(layout);
}

/** Every element that a transaction can have, in the order of printing. */
export function elementsOf(transaction: DraftTransaction): ElementName[] {
  const { headers, footers } = layoutOf(transaction);
  const fields = new Map(controlRows(transaction).map((row) => [String(sortOf(row)?.level), row.field]));
  // One for a level that is gone shows too, so that it can be removed.
  const levels = (own: Tree): string[] =>
    [...new Set([...fields.keys(), ...Object.keys(mapping(own))])]
      .filter((level) => level !== 'grand')
      .sort((a, b) => Number(a) - Number(b));
  const group = (level: string): string => fields.get(level) ?? `level ${level}`;
  return [
    ['title', 'Title', 'at the top of each page'],
    ['preface', 'Preface', 'once, at the start'],
    ['header', 'Header', 'over the columns of each page'],
    ...levels(headers).map((level) => [`headers.${level}`, `Header of ${group(level)}`, 'before each group']),
    ['broughtForward', 'Brought forward', 'where a page goes on'],
    ['list', 'List', transaction.keys.level === 'summary' ? 'for each group' : 'for each record'],
    ...levels(footers)
      .reverse()
      .map((level) => [`footers.${level}`, `Footer of ${group(level)}`, 'after each group']),
    ['footers.grand', 'Grand total', 'after the last record'],
    ['carriedForward', 'Carried forward', 'where a page breaks off'],
    ['appendix', 'Appendix', 'once, at the end'],
    ['pageFooter', 'Page footer', 'at the foot of each page'],
  ]
    .map(([id, label, prints]) => ({ id, label, prints }))
    .filter(
      ({ id }) =>
        transaction.type !== 'tabular' || AROUND_A_TABLE.includes(id) || valueAt(layoutOf(transaction), id.split('.')),
    );
}

/** All of an item that its place, and so its neighbours' places, can depend on. */
export function placingOf(item: Item): string {
  return JSON.stringify(
    Object.entries(item)
      .filter(([key, value]) => value !== undefined && !LOOK_KEYS.includes(key))
      .sort(),
  );
}

export function boxOf(item: Item, { line, column }: Place, { lengthOf }: Pick<Survey, 'lengthOf'>): Box {
  const height = item.logo === undefined ? 1 : (wholeOf(item.height) ?? LOGO_LINES);
  return { item, line, column, length: wholeOf(item.length) ?? lengthOf(item, column), height };
}

export function boxesOf(items: readonly Item[], survey: Survey, id = ''): Box[] {
  const placed = survey.placed?.(id, items);
  const boxes: Box[] = [];
  for (const [origin, item] of items.entries()) {
    const before = boxes.at(-1);
    const line = wholeOf(item.line) ?? before?.line ?? 1;
    const column = wholeOf(item.column) ?? (before?.line === line ? before.column + before.length + 1 : 1);
    boxes.push({ ...boxOf(item, { line, column }, survey), ...placed?.[origin], origin });
  }
  return boxes;
}

export function linesNeeded(boxes: readonly Box[]): number {
  return boxes.reduce((most, { line, height }) => Math.max(most, line + height - 1), 0);
}

/** The elements that print or that the file names. */
export function bandsOf(transaction: DraftTransaction, survey: Survey): Band[] {
  return elementsOf(transaction).flatMap((name) => {
    const [own, standard] = [valueAt(layoutOf(transaction), name.id.split('.')), survey.standard[name.id]];
    if (own === undefined && !standard) return [];
    const { items, ...keys } = Array.isArray(own) ? { items: own } : mapping(own);
    const designed = Array.isArray(items);
    const boxes = boxesOf(designed ? items.map(mapping) : (standard?.items ?? []), survey, name.id);
    const least = Math.min(1000, wholeOf((keys as Keys).lines) ?? 0);
    const lines = Math.max(linesNeeded(boxes), least, designed ? 0 : (standard?.lines ?? 0));
    return { ...name, designed, boxes, lines, keys: keys as Keys };
  });
}

export function selectedIn(bands: readonly Band[]): Box[] {
  return bands.flatMap(({ boxes }) => boxes.filter(({ selected }) => selected));
}

export function boxAt({ boxes }: Band, { line, column }: Place): Box | undefined {
  return boxes.findLast(
    (box) =>
      line >= box.line && line < box.line + box.height && column >= box.column && column < box.column + box.length,
  );
}

/** What a box shows, and what a message calls it. */
export function nameOf({ item }: Pick<Box, 'item'>): string {
  const [text, field, heading, name] = ['text', 'field', 'heading', 'function'].map((key) => keyOf(item, key));
  if (field !== undefined) return name ? `${name.toUpperCase()}(${field})` : field;
  if (heading !== undefined) return `the heading of ${heading}`;
  if (text !== undefined) return `“${text.length > 30 ? `${text.slice(0, 29)}…` : text}”`;
  return item.rule !== undefined ? 'a rule' : item.logo !== undefined ? 'the logo' : (name ?? 'an empty item');
}
