// What U makes of the records that reach it.
import { gather } from '../columns/store.ts';
import { type Rows, take, takeIntegers, type Vector, vectorOf, withZeros } from '../columns/vector.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { type Frame } from '../engine/frame.ts';
import { type Plan } from '../planning/plan.ts';
import { primaryRows } from './enter.ts';
import { type PlannedMaintenance, type StoredSlot } from './plan.ts';
import { differences, overlaid, positionsWhere } from './vectors.ts';

export interface ChangedColumn extends StoredSlot {
  readonly after: Vector;
  /** Has a 1 for each record whose value is new. */
  readonly differs: Uint8Array;
}

export interface ChangedRecords {
  /** Each record once, as it stood at U. */
  readonly frame: Frame;
  readonly rows: Rows;
  /** Only those in which some record changes. */
  readonly columns: readonly ChangedColumn[];
}

/** For each record, the first position that has the same row. */
export function firstPositions(rows: Rows): Rows {
  const firsts = new Int32Array(rows.reduce((most, row) => Math.max(most, row), -1) + 1);
  return rows.map((row, position) => (firsts[row] ||= position + 1) - 1);
}

function changedColumn(frame: Frame, rows: Rows, own: StoredSlot, isNew: boolean): ChangedColumn {
  const { slot } = own;
  const before = isNew ? take(vectorOf([null], slot.format), new Int32Array(rows.length)) : gather(slot.column, rows);
  const after = frame.vector(slot);
  if (!slot.emptyIsZero || isNew) return { ...own, after, differs: differences(before, after, slot.format) };
  // An empty number that was only read as zero stays empty.
  const zeroed = withZeros(before);
  const [differs, wasEmpty] = [differences(zeroed, after, slot.format), differences(before, zeroed, slot.format)];
  const empty = [...positionsWhere(rows.length, (i) => wasEmpty[i] && !differs[i])];
  return {
    ...own,
    after: overlaid(
      after,
      empty,
      empty.map(() => null),
      slot.format,
    ),
    differs,
  };
}

/** Equal results are no proof: two lines of 5 each take 5 from the stock, and not 10. */
function refuseSeveral(
  plan: Plan,
  { linked }: PlannedMaintenance,
  frame: Frame,
  firsts: Rows,
  column: ChangedColumn,
): void {
  const { slot, after, differs } = column;
  const disagrees = differences(take(after, firsts), after, slot.format);
  const at = firsts.findIndex(
    (first, i) => first !== i && (disagrees[i] === 1 || (linked.has(slot) && differs[i] === 1)),
  );
  if (at < 0) return;
  const message = `${slot.name} would be given a value more than once: in ${frame.recordName(firsts[at])}, and in ${frame.recordName(at)}. Summarise the linked file in an earlier transaction and link to that, so that each record has one match.`;
  const join = plan.steps.find((step) => 'many' in step && step.many);
  throw fault('several-matches', message, { path: join && 'path' in join ? join.path : [...plan.path, 'maintenance'] });
}

/** `isMeant` says which primary rows the order is about. */
export function changedRecords(
  plan: Plan,
  maintenance: PlannedMaintenance,
  reached: Frame,
  isMeant: (row: number) => boolean,
): ChangedRecords {
  const { change, stored } = maintenance;
  const all = primaryRows(reached);
  const meant = positionsWhere(all.length, (i) => isMeant(all[i]));
  const [frame, rows] =
    meant.length === all.length ? [reached, all] : [reached.take(meant), takeIntegers(all, meant, -1)];
  const columns = stored
    .filter(({ slot }) => change !== 'delete' && frame.isCalculated(slot))
    .map((own) => changedColumn(frame, rows, own, change === 'add'))
    .filter(({ differs }) => differs.includes(1));
  const firsts = firstPositions(rows);
  if (firsts.some((first, i) => first !== i))
    for (const column of columns) refuseSeveral(plan, maintenance, frame, firsts, column);

  const changes = new Uint8Array(rows.length).fill(change === 'update' ? 0 : 1);
  for (const { differs } of columns) for (let i = 0; i < changes.length; i++) changes[i] |= differs[i];
  const kept = positionsWhere(rows.length, (i) => changes[i] && firsts[i] === i);
  if (kept.length === rows.length) return { frame, rows, columns };
  return {
    frame: frame.take(kept),
    rows: takeIntegers(rows, kept, -1),
    columns: columns.map((each) => ({
      ...each,
      after: take(each.after, kept),
      differs: new Uint8Array(kept.length).map((_, i) => each.differs[kept[i]]),
    })),
  };
}
