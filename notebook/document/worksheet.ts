import { readSequence, readSortCode, type Sequence, type SortCode, SYSTEM_FUNCTIONS } from '../../core/index.ts';
import { type DraftRow, type DraftTransaction, isTrue, mapping } from './draft.ts';
import { type Edit, type Plain, set } from './edits.ts';
import { type Fields, type KnownField } from './fields.ts';
import { usesIn } from './uses.ts';

export function sequenceOf({ keys }: DraftRow): Sequence | undefined {
  const read = readSequence(keys.seq ?? '');
  return 'problem' in read ? undefined : read;
}

export function sortOf({ keys }: DraftRow): SortCode | undefined {
  const read = readSortCode(keys.sort ?? '');
  return 'problem' in read ? undefined : read;
}

export function sortText({ control, descending, level }: SortCode): string {
  return `${control ? 'C' : 'S'}${descending ? 'D' : ''}${level}`;
}

/** The number after the highest column, or after the highest line of its own. */
export function nextNumber(rows: readonly DraftRow[], ownLine = false): number {
  return (
    1 + Math.max(0, ...rows.map(sequenceOf).map((sequence) => (sequence?.ownLine === ownLine ? sequence.number : 0)))
  );
}

export function controlRows({ rows }: DraftTransaction): DraftRow[] {
  return rows.filter((row) => sortOf(row)?.control).sort((a, b) => (sortOf(a)?.level ?? 0) - (sortOf(b)?.level ?? 0));
}

/** The keys of `functions`: each control level, then the grand total. */
export function levelsOf(transaction: DraftTransaction): string[] {
  return [...controlRows(transaction).map((row) => String(sortOf(row)?.level)), 'grand'];
}

export function functionsAt({ functions = [] }: DraftRow, level: string): string[] {
  const names = (
    Array.isArray(functions) ? functions : ((functions as Record<string, string[] | undefined>)[level] ?? [])
  ) as string[];
  return names.map((name) => name.toUpperCase());
}

/** The shortest way to write the functions of each level. */
export function functionsValue(byLevel: readonly (readonly [string, readonly string[]])[]): Plain {
  const ordered = byLevel.map(
    ([level, names]) => [level, SYSTEM_FUNCTIONS.filter((name) => names.includes(name))] as const,
  );
  if (ordered.every(([, names]) => !names.length)) return undefined;
  const same = ordered.every(([, names]) => names.join() === ordered[0][1].join());
  return same ? ordered[0][1] : Object.fromEntries(ordered.filter(([, names]) => names.length));
}

interface Sorted {
  readonly row: DraftRow;
  readonly sort: SortCode;
}

function sortsOf({ rows }: DraftTransaction, except: readonly DraftRow[]): Sorted[] {
  return rows
    .flatMap((row) => {
      const sort = sortOf(row);
      return sort && !except.includes(row) ? [{ row, sort }] : [];
    })
    .sort((a, b) => a.sort.level - b.sort.level);
}

/** A group's designed header and footer stay with its control field, and go when that no longer breaks. */
function layoutFollowing(
  transaction: DraftTransaction,
  levels: readonly (readonly [now: string, old: string])[],
): Edit[] {
  if (transaction.type === 'tabular') return [];
  const [path, layout] = [[...transaction.path, 'layout'], mapping(transaction.layout)];
  const now = (old: string): string | undefined => levels.find((level) => level[1] === old)?.[0];
  const moving = levelsOf(transaction).filter((old) => old !== 'grand' && now(old) !== old);
  const elements = ['headers', 'footers'].flatMap((key) => {
    const own = moving.filter((old) => Object.hasOwn(mapping(layout[key]), old));
    // Two levels may change places, so each takes a passing name first.
    return [
      ...own.map((old): Edit => ({ op: 'rename', path: [...path, key, old], to: `was ${old}` })),
      ...own.map((old): Edit => {
        const [passing, to] = [[...path, key, `was ${old}`], now(old)];
        return to ? { op: 'rename', path: passing, to } : set(passing, undefined);
      }),
    ];
  });
  const carried = moving.filter((old) => old === layout.carryForward);
  return [...elements, ...carried.map((old) => set([...path, 'carryForward'], now(old) ?? 'grand'))];
}

/** Numbers the levels from 1 in the given order, and takes the sort from other rows. */
function renumbered(transaction: DraftTransaction, sorted: readonly Sorted[], unsorted: readonly DraftRow[]): Edit[] {
  const { rows } = transaction;
  const levels = sorted.flatMap(({ row, sort }, i) =>
    sort.control ? [[String(i + 1), String(sortOf(row)?.level)] as const] : [],
  );
  const unbroken = [...unsorted, ...sorted.filter(({ sort }) => !sort.control).map(({ row }) => row)];
  const byLevel = (row: DraftRow): Plain =>
    functionsValue([...levels, ['grand', 'grand']].map(([level, old]) => [level, functionsAt(row, old)]));
  return [
    ...sorted.map(({ row, sort }, i) => set([...row.path, 'sort'], sortText({ ...sort, level: i + 1 }))),
    ...unsorted.map(({ path }) => set([...path, 'sort'], undefined)),
    ...unbroken.map(({ path }) => set([...path, 'breakOn'], undefined)),
    ...rows
      .filter(({ functions }) => functions && !Array.isArray(functions))
      .map((row) => set([...row.path, 'functions'], byLevel(row))),
    ...layoutFollowing(transaction, levels),
  ];
}

/** Takes the sort from some rows. The levels below move up. */
export function withoutSorts(transaction: DraftTransaction, rows: readonly DraftRow[]): Edit[] {
  const unsorted = rows.filter(({ keys }) => keys.sort);
  return unsorted.length ? renumbered(transaction, sortsOf(transaction, unsorted), unsorted) : [];
}

/**
 * Gives a row a sort, or none, and numbers the levels again. Without a level, a break goes after the other
 * breaks and a sort goes last. Functions that are given by level stay with their control fields.
 */
export function withSort(
  transaction: DraftTransaction,
  row: DraftRow,
  sort?: Omit<SortCode, 'level'> & { level?: number },
): Edit[] {
  const others = sortsOf(transaction, [row]);
  const own = sortOf(row);
  const wanted = sort?.level ?? (own?.control === sort?.control ? own?.level : undefined);
  const at = wanted
    ? others.filter((each) => each.sort.level < wanted || (each.sort.level === wanted && own && own.level < wanted))
        .length
    : sort?.control
      ? others.findLastIndex((each) => each.sort.control) + 1
      : others.length;
  const sorted = sort ? others.toSpliced(at, 0, { row, sort: { ...sort, level: 0 } }) : others;
  return renumbered(transaction, sorted, sort ? [] : [row]);
}

/** Gives a row a place. A column that is taken moves right, with those after it, as in a spreadsheet. */
export function withSequence({ rows }: DraftTransaction, row: DraftRow, typed: string): Edit[] {
  const text = typed.trim().toUpperCase();
  const edits = [set([...row.path, 'seq'], (text === 'T' ? `T${nextNumber(rows, true)}` : text) || undefined)];
  const wanted = readSequence(text);
  if ('problem' in wanted) return edits;
  const others = rows.flatMap((each) =>
    each !== row && sequenceOf(each)?.ownLine === wanted.ownLine ? [{ each, ...(sequenceOf(each) as Sequence) }] : [],
  );
  if (!others.some(({ number, stack }) => number === wanted.number && stack === wanted.stack)) return edits;
  let free = wanted.number;
  while (others.some(({ number }) => number === free)) free++;
  const moved = others.filter(({ number }) => number >= wanted.number && number < free);
  return [
    ...edits,
    ...moved.map(({ each, number }) => set([...each.path, 'seq'], each.keys.seq?.replace(/\d+/, String(number + 1)))),
  ];
}

export function addRows({ path, rows }: DraftTransaction, added: readonly Readonly<Record<string, Plain>>[]): Edit[] {
  return added.map((value, i) => ({ op: 'insert', path: [...path, 'worksheet', rows.length + i], value }));
}

/** Adds rows that print. Where nothing is numbered every field prints, and a user field joins them without a number. */
export function addPrinted(transaction: DraftTransaction, added: readonly Readonly<Record<string, Plain>>[]): Edit[] {
  const { rows } = transaction;
  const numbered = rows.some(({ keys }) => keys.seq) || added.every(({ define }) => !define);
  return addRows(
    transaction,
    added.map((row, i) => ({ ...row, seq: numbered && !row.input ? nextNumber(rows) + i : undefined })),
  );
}

/** The fields and groups that have a row, or whose group has one. */
function listedIn({ rows }: DraftTransaction, fields: Fields): Set<KnownField> {
  const listed = rows.flatMap(({ field }) => fields.inRow(field) ?? []);
  return new Set([...listed, ...listed.flatMap(({ members = [] }) => members)]);
}

/** ALL: a row for each field of the files that has none. Descriptors only repeat other fields. */
export function allFields(transaction: DraftTransaction, fields: Fields): Edit[] {
  const present = listedIn(transaction, fields);
  return addRows(
    transaction,
    fields.distinct
      .filter((field) => !present.has(field) && !field.description?.descriptor)
      .map(({ written }) => ({ field: written })),
  );
}

/** Gives each member of a group a row in the group's place. The columns after it make room. */
export function splitGroup({ path, rows }: DraftTransaction, row: DraftRow, members: readonly KnownField[]): Edit[] {
  const [own, at] = [sequenceOf(row), rows.indexOf(row)];
  const numbered = (each: DraftRow, by: number): string | undefined =>
    each.keys.seq?.replace(/\d+/, (number) => String(Number(number) + by));
  const stacked = own !== undefined && /[A-Z]$/i.test(row.keys.seq ?? '');
  const lettered = ({ number, stack }: Sequence, by: number): string => number + String.fromCharCode(65 + stack + by);
  const room = rows.flatMap((each) => {
    const other = sequenceOf(each);
    if (!own || other?.ownLine !== own.ownLine) return [];
    const later = stacked ? other.number === own.number && other.stack > own.stack : other.number > own.number;
    const by = members.length - 1;
    return later ? set([...each.path, 'seq'], stacked ? lettered(other, by) : numbered(each, by)) : [];
  });
  const added = members.map(({ written, dimensions = 0 }, i): Edit => {
    const occurrences = row.keys.occurrences?.split(',').slice(0, dimensions).join() || undefined;
    const direction = dimensions ? row.keys.direction : undefined;
    const value = { field: written, seq: stacked ? lettered(own, i) : numbered(row, i), occurrences, direction };
    return { op: 'insert', path: [...path, 'worksheet', at + 1 + i], value };
  });
  return [...room, ...added, set(row.path, undefined)];
}

/** SEQUENCE: numbers the rows from top to bottom. */
export function numberAll({ rows }: DraftTransaction): Edit[] {
  return rows.filter(({ keys }) => keys.seq ?? !isTrue(keys.input)).map(({ path }, i) => set([...path, 'seq'], i + 1));
}

/** NOSEQUENCE. */
export function clearNumbers({ rows }: DraftTransaction): Edit[] {
  return rows.map(({ path }) => set([...path, 'seq'], undefined));
}

export function removeRows(transaction: DraftTransaction, rows: readonly DraftRow[]): Edit[] {
  return [...withoutSorts(transaction, rows), ...rows.toReversed().map(({ path }) => set(path, undefined))];
}

/** RELEASE: removes the rows that do nothing. */
export function releaseUnused(transaction: DraftTransaction, fields: Fields): Edit[] {
  const uses = usesIn(transaction, fields);
  const isIdle = ({ field, keys, functions, path }: DraftRow): boolean => {
    if ((keys.seq ?? keys.sort ?? keys.arithmetic ?? functions) !== undefined) return false;
    const known = fields.find(field);
    const others = uses.filter((use) => known && use.field === known && use.path.join() !== [...path, 'field'].join());
    // A table or a letter prints a field with the heading and mask of its row.
    const isStyled = Object.keys(keys).length > 1;
    return !others.some((use) => keys.define ?? (isStyled && use.path[2] === transaction.type));
  };
  return removeRows(transaction, transaction.rows.filter(isIdle));
}

/** Moves a row. If it heads a column, that moves too, with what is stacked in it, to follow the one now above it. */
export function moveRow({ rows }: DraftTransaction, from: number, to: number): Edit[] {
  const columnOf = (row: DraftRow): number | undefined => {
    const sequence = sequenceOf(row);
    return sequence?.ownLine === false ? sequence.number : undefined;
  };
  const move: Edit = { op: 'move', path: rows[from].path, to };
  const own = columnOf(rows[from]);
  if (own === undefined || sequenceOf(rows[from])?.stack) return [move];
  const columns = [...new Set(rows.flatMap((row) => columnOf(row) ?? []))].sort((a, b) => a - b);
  const rest = columns.filter((column) => column !== own);
  const above = rows
    .toSpliced(from, 1)
    .slice(0, to)
    .findLast((row) => sequenceOf(row)?.stack === 0 && rest.includes(columnOf(row) ?? 0));
  const order = rest.toSpliced(above ? rest.indexOf(columnOf(above) ?? 0) + 1 : 0, 0, own);
  const edits = rows.flatMap((row) => {
    const [old, number] = [columnOf(row), columns[order.indexOf(columnOf(row) ?? 0)]];
    return old === undefined || old === number
      ? []
      : [set([...row.path, 'seq'], row.keys.seq?.replace(/\d+/, String(number)))];
  });
  return [...edits, move];
}
