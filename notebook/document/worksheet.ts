import { readSequence, readSortCode, type Sequence, type SortCode, SYSTEM_FUNCTIONS } from '../../core/index.ts';
import { type DraftRow, type DraftTransaction, isTrue } from './draft.ts';
import { type Edit, type Plain, set } from './edits.ts';
import { type Fields } from './fields.ts';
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

/**
 * Gives a row a sort, or none, and numbers the levels again. Without a level, a break goes after the other
 * breaks and a sort goes last. Functions that are given by level stay with their control fields.
 */
export function withSort(
  transaction: DraftTransaction,
  row: DraftRow,
  sort?: Omit<SortCode, 'level'> & { level?: number },
): Edit[] {
  const others = transaction.rows.flatMap((each) =>
    each !== row && sortOf(each) ? [{ row: each, sort: sortOf(each) as SortCode }] : [],
  );
  others.sort((a, b) => a.sort.level - b.sort.level);
  const own = sortOf(row);
  const wanted = sort?.level ?? (own?.control === sort?.control ? own?.level : undefined);
  const at = wanted
    ? others.filter((each) => each.sort.level < wanted || (each.sort.level === wanted && own && own.level < wanted))
        .length
    : sort?.control
      ? others.findLastIndex((each) => each.sort.control) + 1
      : others.length;
  const sorted = sort ? others.toSpliced(at, 0, { row, sort: { ...sort, level: 0 } }) : others;
  const edits = sorted.map((each, i) => set([...each.row.path, 'sort'], sortText({ ...each.sort, level: i + 1 })));
  if (!sort) edits.push(set([...row.path, 'sort'], undefined));
  if (!sort?.control) edits.push(set([...row.path, 'breakOn'], undefined));
  const levels = sorted.flatMap((each, i) =>
    each.sort.control ? [[String(i + 1), String(sortOf(each.row)?.level)] as const] : [],
  );
  for (const each of transaction.rows.filter(({ functions }) => functions && !Array.isArray(functions))) {
    const byLevel = [...levels, ['grand', 'grand'] as const].map(
      ([level, old]) => [level, functionsAt(each, old)] as const,
    );
    edits.push(set([...each.path, 'functions'], functionsValue(byLevel)));
  }
  return edits;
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

/** Adds rows that print. Where nothing is numbered yet every field prints, so these join them without a number. */
export function addPrinted(transaction: DraftTransaction, added: readonly Readonly<Record<string, Plain>>[]): Edit[] {
  const { rows } = transaction;
  const numbered = rows.some(({ keys }) => keys.seq) || added.every(({ define }) => !define);
  return addRows(
    transaction,
    added.map((row, i) => ({ ...row, seq: numbered && !row.input ? nextNumber(rows) + i : undefined })),
  );
}

/** ALL: a row for each field of the files that has none. */
export function allFields(transaction: DraftTransaction, fields: Fields): Edit[] {
  const present = new Set(transaction.rows.map(({ field }) => fields.find(field)));
  return addRows(
    transaction,
    fields.distinct.filter((field) => !present.has(field)).map(({ written }) => ({ field: written })),
  );
}

/** SEQUENCE: numbers the rows from top to bottom. */
export function numberAll({ rows }: DraftTransaction): Edit[] {
  return rows.filter(({ keys }) => keys.seq ?? !isTrue(keys.input)).map(({ path }, i) => set([...path, 'seq'], i + 1));
}

/** NOSEQUENCE. */
export function clearNumbers({ rows }: DraftTransaction): Edit[] {
  return rows.map(({ path }) => set([...path, 'seq'], undefined));
}

export function removeRows(rows: readonly DraftRow[]): Edit[] {
  return rows.toReversed().map(({ path }) => set(path, undefined));
}

/** RELEASE: removes the rows that do nothing. */
export function releaseUnused(transaction: DraftTransaction, fields: Fields): Edit[] {
  const used = new Set(
    usesIn(transaction, fields).flatMap(({ field, path }) => (path.at(-1) === 'field' ? [] : [field])),
  );
  return removeRows(
    transaction.rows.filter(
      ({ field, keys, functions }) =>
        !keys.seq && !keys.sort && !functions && !(keys.define && used.has(fields.find(field))),
    ),
  );
}

/** Moves a row. A plain column also moves in the report, to stand after the one that is now above it. */
export function moveRow({ rows }: DraftTransaction, from: number, to: number): Edit[] {
  const isPlain = ({ keys }: DraftRow): boolean => /^\d+$/.test(keys.seq ?? '');
  const moved = rows.toSpliced(from, 1).toSpliced(to, 0, rows[from]);
  const columns = rows.filter(isPlain).sort((a, b) => Number(a.keys.seq) - Number(b.keys.seq));
  const rest = columns.filter((row) => row !== rows[from]);
  const above = moved.slice(0, to).findLast(isPlain);
  const order = isPlain(rows[from]) ? rest.toSpliced(above ? rest.indexOf(above) + 1 : 0, 0, rows[from]) : [];
  return [
    ...order.map((row, i) => set([...row.path, 'seq'], columns[i].keys.seq)),
    { op: 'move', path: rows[from].path, to },
  ];
}
