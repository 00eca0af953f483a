import {
  type Applied,
  type Applying,
  type ChangeKind,
  type ChangeSet,
  type Conflict,
  fault,
  type Format,
  type Problem,
  quoted,
  readValue,
  type Receipt,
  type StoredField,
  valueAt,
  valueText,
} from '../../core/index.ts';
import { type Ledger } from './ledger.ts';
import { logOf } from './log-change.ts';
import {
  MOST_LISTED,
  type RowChange,
  type StoredRow,
  type TableSession,
  type WritableTable,
} from './writable-table.ts';

/** A shared table, as one user may change it. */
export interface Target {
  readonly name: string;
  readonly writable: WritableTable;
  /** One for each column. */
  readonly fields: readonly StoredField[];
  readonly ledger: Ledger;
  readonly mustLog: boolean;
}

function receiptFor(file: string, kind: ChangeKind, count: number): Receipt {
  const of = (counted: ChangeKind): number => (kind === counted ? count : 0);
  return { file, added: of('add'), updated: of('update'), deleted: of('delete') };
}

/** Asks the database about the changes that a process left unsettled. */
export async function settleOpenChanges({ name, writable, ledger }: Omit<Target, 'fields' | 'mustLog'>): Promise<void> {
  for (const { id, ticket } of await ledger.openChanges(name)) {
    const isCommitted = await writable.wasCommitted(ticket);
    if (isCommitted !== undefined) await ledger.settleChange(id, isCommitted);
  }
}

export async function receiptOf(
  target: Target,
  { key, request }: NonNullable<Applying['idempotency']>,
): Promise<Receipt | undefined> {
  const { name, ledger } = target;
  await settleOpenChanges(target);
  const earlier = await ledger.keyedChange(name, key);
  if (!earlier) return undefined;
  if (earlier.request !== request)
    throw fault('key-reused', `The idempotency key ${quoted(key)} was used for another change to ${name}.`);
  if (!earlier.isOpen) return { ...receiptFor(name, earlier.kind, earlier.count), repeated: true };
  const message = `A change to ${name} with the key ${quoted(key)} is under way, or broke off so that the database cannot tell whether it was made. Try again; if this stays, look at the table.`;
  throw fault('database-busy', message);
}

/** A cell as the engine reads it. One that it reads as empty or cut, such as NaN, stays as it is unless it is changed. */
export function textOf(cell: string | null, format: Format): string {
  const reading = readValue(cell ?? '', format);
  return 'value' in reading ? valueText(reading.value, format) : '';
}

/** The change's texts, by record and column. */
function rowsOf({ name, fields }: Target, { kind, length, marks, values }: ChangeSet): RowChange[] {
  for (const field of values.keys()) {
    const stored = fields.find((each) => each.name === field);
    if (!stored || stored.fixedIn?.includes(kind))
      throw fault('fixed-field', `${name} takes no value for ${field} here.`);
  }
  const isMarked = marks?.ids.length === length && marks.stamps.length === length;
  if (kind !== 'add' && !(isMarked && new Set(marks.ids).size === length))
    throw fault('bad-change', 'A change names each of its records once, with its stamp.');
  const vectors = fields.map((field) => (kind === 'delete' ? undefined : values.get(field.name)));
  return Array.from({ length }, (_, at) => ({
    at,
    id: kind === 'add' ? undefined : marks?.ids[at],
    cells: fields.map(({ format }, i) => vectors[i] && (valueText(valueAt(vectors[i], at, format), format) || null)),
  }));
}

function problemsIn({ fields }: Target, kind: ChangeKind, rows: readonly RowChange[]): Problem[] {
  return rows.flatMap(({ at, cells }) =>
    fields.flatMap(({ name: field, format, required }, i): Problem | [] => {
      const cell = cells[i];
      if (required && (kind === 'add' ? !cell : cell === null))
        return { at, field, code: 'required', message: `${field} needs a value.` };
      const reading = cell ? readValue(cell, format) : undefined;
      if (!reading || 'value' in reading) return [];
      return { at, field, code: 'bad-value', message: `${quoted(cell ?? '')} ${reading.problem}.` };
    }),
  );
}

function refusedFor(problems: readonly Problem[]): Applied {
  return { outcome: 'problems', count: problems.length, problems: problems.slice(0, MOST_LISTED) };
}

function conflictsIn(
  { fields }: Target,
  { marks }: ChangeSet,
  now: readonly (StoredRow | undefined)[],
): Applied | undefined {
  const places = now.flatMap((row, at) => (row && row.stamp === marks?.stamps[at] ? [] : at));
  const conflicts = places.slice(0, MOST_LISTED).map((at): Conflict => {
    const [id, row] = [marks?.ids[at] ?? '', now[at]];
    const values = row && fields.map(({ name, format }, i) => [name, textOf(row.cells[i], format)] as const);
    return { at, id, now: row && { stamp: row.stamp, values: Object.fromEntries(values ?? []) } };
  });
  return places.length ? { outcome: 'conflicts', count: places.length, conflicts } : undefined;
}

/** Writing a value back as it was read could lose what the engine does not keep, such as microseconds. */
function withoutUnchanged({ fields }: Target, rows: readonly RowChange[], now: readonly StoredRow[]): RowChange[] {
  const differing = rows.map(({ cells, ...row }) => ({
    ...row,
    cells: cells.map((cell, i) =>
      cell === undefined || (cell ?? '') === textOf(now[row.at].cells[i], fields[i].format) ? undefined : cell,
    ),
  }));
  return differing.filter(({ cells }) => cells.some((cell) => cell !== undefined));
}

async function applyIn(session: TableSession, target: Target, change: ChangeSet, applying: Applying): Promise<Applied> {
  const [{ name, fields, ledger }, { kind }] = [target, change];
  const given = rowsOf(target, change);
  const now = kind === 'add' ? [] : await session.lock(change.marks?.ids ?? []);
  const conflicts = conflictsIn(target, change, now);
  if (conflicts) return conflicts;
  const rows = kind === 'update' ? withoutUnchanged(target, given, now as StoredRow[]) : given;
  const problems = problemsIn(target, kind, rows);
  if (problems.length) return refusedFor(problems);
  const formats = fields.map(({ format }) => format);
  const { ids: added, refusals } = await session.write(kind, rows, formats);
  if (refusals.length)
    return refusedFor(refusals.map(({ column = -1, ...problem }) => ({ ...problem, field: fields[column]?.name })));
  const done: Applied = { outcome: 'done', receipt: receiptFor(name, kind, rows.length) };
  if (applying.dryRun) return done;

  const ids = kind === 'add' ? added : rows.map(({ id = '' }) => id);
  const before = kind === 'add' ? undefined : rows.map(({ at }) => now[at]);
  // Read again, the log has what defaults and triggers made of the records.
  const isLogged = rows.length && (applying.log || target.mustLog);
  const log = isLogged
    ? logOf(target, kind, ids, before, kind === 'delete' ? undefined : await session.lock(ids))
    : undefined;
  const { transaction, idempotency } = applying;
  const note = { kind, count: rows.length, transaction, idempotency, log, ticket: await session.ticket() };
  const id = await ledger.noteChange(name, note);
  if (id === undefined) return { outcome: 'conflicts', count: 0, conflicts: [] };
  await session.commit();
  // The change is made. If the store fails now, the next change settles the note.
  await ledger.settleChange(id, true).catch(() => undefined);
  return done;
}

/** Applies all of a change in one transaction of the database, or none of it. */
export async function applyChange(target: Target, change: ChangeSet, applying: Applying): Promise<Applied> {
  const { idempotency } = applying;
  const repeated = async (): Promise<Applied | undefined> => {
    const receipt = idempotency && (await receiptOf(target, idempotency));
    return receipt && { outcome: 'done', receipt };
  };
  await target.ledger.needTableRight(target.name, change.kind);
  if (!idempotency) await settleOpenChanges(target);
  const applied =
    (await repeated()) ?? (await target.writable.inSession((session) => applyIn(session, target, change, applying)));
  // What stood in its way may be its own twin, which was sent at the same time.
  return applied.outcome === 'done' ? applied : ((await repeated()) ?? applied);
}
