import { type Rows } from '../columns/vector.ts';
import { grouped, listed, quoted } from '../diagnostics/wording.ts';
import { valueText } from '../values/value.ts';
import { type ChangeableFile, type ChangeKind, type Conflict } from './changeable.ts';
import { type PlannedMaintenance } from './plan.ts';
import { MAX_LISTED, type Problems } from './problems.ts';
import { type MaintenanceOrder, type OrderConflict, type TypedRecord } from './shapes.ts';
import { keyWords, rowsWithIds, rowsWithKeys, storedTexts, uniqueKeys } from './stored-records.ts';
import { type Typed } from './typed.ts';

/** Where the records of an order are in the file. */
export interface Located {
  /** From a row to its place in the order. It lacks those that are excepted, in conflict or not found. */
  readonly typedAt: ReadonlyMap<number, number>;
  readonly excepted: ReadonlySet<number>;
  readonly conflictCount: number;
  readonly conflicts: readonly OrderConflict[];
}

/** Finds the records without an id, each by the first key that it has in full. */
async function findByKey(
  file: ChangeableFile,
  places: readonly number[],
  typed: Typed,
  rows: Rows,
  problems: Problems,
): Promise<void> {
  const keys = uniqueKeys(file);
  let left = places;
  for (const key of keys) {
    const wanted = new Map<number, string>();
    const textsOf = (at: number): string[] =>
      key.map(({ name, format }) => valueText(typed.keys.get(name)?.[at] ?? null, format));
    for (const at of left) if (textsOf(at).every(Boolean)) wanted.set(at, JSON.stringify(textsOf(at)));
    if (!wanted.size) continue;
    const found = await rowsWithKeys(file, key, new Set(wanted.values()));
    for (const [at, text] of wanted) {
      rows[at] = found.get(text) ?? -1;
      const message = (): string => `No record with ${keyWords(key, textsOf(at))} was found in ${file.name}.`;
      if (rows[at] < 0) problems.add({ at, field: key[0].name, code: 'unknown-record' }, message);
    }
    left = left.filter((at) => !wanted.has(at));
  }
  const ways = listed(
    keys.map((key) => key.map(({ name }) => name).join(' with ')),
    'or',
  );
  const message = ways
    ? `It needs ${ways}, to say which record of ${file.name} is meant.`
    : `${file.name} has no unique key, so a record needs the id that the form gives it. Or choose records with a selection.`;
  for (const at of left)
    if (!problems.has(at)) problems.add({ at, field: keys[0]?.[0].name, code: 'no-key' }, () => message);
}

/** A database reads only what the selection may find, so a record that is missing may have been changed, not deleted. */
async function standing(
  file: ChangeableFile,
  kind: ChangeKind,
  records: readonly TypedRecord[],
): Promise<Map<string, Conflict['now']>> {
  const stamps = new Map(records.map(({ id = '', stamp = '' }) => [id, stamp]));
  const marks = { ids: [...stamps.keys()], stamps: [...stamps.values()] };
  const probe = { kind, length: stamps.size, marks, values: new Map() };
  const applied = stamps.size ? await file.apply(probe, { dryRun: true }) : undefined;
  return new Map(applied?.outcome === 'conflicts' ? applied.conflicts.map(({ id, now }) => [id, now]) : []);
}

/** `likely` are the rows that the transaction finds, of the file's `length`. */
export async function locate(
  { file, change }: PlannedMaintenance,
  { records = [], except = [] }: MaintenanceOrder,
  typed: Typed,
  { likely, length }: { likely: Rows; length: number },
  problems: Problems,
): Promise<Located> {
  const ids = new Set([...except, ...records.flatMap(({ id }) => id ?? [])]);
  const byId = await rowsWithIds(file, ids, likely, length);
  const rows = Int32Array.from(records, ({ id }) => (id === undefined ? -1 : (byId.get(id) ?? -1)));
  await findByKey(
    file,
    records.flatMap(({ id }, at) => (id === undefined ? at : [])),
    typed,
    rows,
    problems,
  );

  const [leftAlone, excepted] = [new Set(except), new Set(except.flatMap((id) => byId.get(id) ?? []))];
  const stamped = records.flatMap(({ stamp }, at) => (stamp !== undefined && rows[at] >= 0 ? at : []));
  const marks = await file.marks(Int32Array.from(stamped, (at) => rows[at]));
  const marksAt = new Map(stamped.map((at, i) => [at, { id: marks.ids[i], stamp: marks.stamps[i] }]));
  const typedAt = new Map<number, number>();
  const clashes: { at: number; id: string; stamp?: string }[] = [];
  records.forEach(({ id, stamp }, at) => {
    const [row, now, first] = [rows[at], marksAt.get(at), typedAt.get(rows[at])];
    if (excepted.has(row) || (id !== undefined && leftAlone.has(id))) return;
    if (row < 0 && id !== undefined) {
      if (stamp !== undefined) clashes.push({ at, id });
      else
        problems.add(
          { at, code: 'unknown-record' },
          () => `No record with the id ${quoted(id)} was found in ${file.name}.`,
        );
    } else if (now && now.stamp !== stamp) clashes.push({ at, ...now });
    else if (first !== undefined)
      problems.add(
        { at, code: 'repeated-record' },
        () => `It is the same record as number ${grouped(first + 1)} of those given.`,
      );
    else if (row >= 0) typedAt.set(row, at);
  });

  const shown = clashes.slice(0, MAX_LISTED);
  const texts = shown.length
    ? await storedTexts(
        file,
        file.layout,
        Int32Array.from(shown, ({ at }) => rows[at]),
      )
    : [];
  const gone = shown.filter(({ stamp }) => stamp === undefined);
  const elsewhere = await standing(
    file,
    change,
    gone.map(({ at }) => records[at]),
  );
  const conflicts = shown.map(({ at, id, stamp }, i) => {
    const now = stamp === undefined ? elsewhere.get(id) : { stamp, values: texts[i] };
    return now ? { at, id, now } : { at, id };
  });
  return { typedAt, excepted, conflictCount: clashes.length, conflicts };
}
