import { Running, type RunSettings } from '../engine/running.ts';
import { type Plan } from '../planning/plan.ts';
import { type Applied, type Applying, type ChangeSet } from './changeable.ts';
import { clockOf, digestOf, idempotencyOf } from './digest.ts';
import { orderProblems } from './order-problems.ts';
import { maintenanceOf, type PlannedMaintenance } from './plan.ts';
import { refuseWarnings } from './receipt.ts';
import { type Maintained, type MaintenanceOrder } from './shapes.ts';
import { previewOf, refuseShowing, whyNotShown } from './showing.ts';
import { fieldName, type Worked, workOut } from './work-out.ts';

/** How often a change that nobody has seen is worked out, while others keep changing its records. */
const MAX_ATTEMPTS = 12;

async function changeSetOf({ change: kind, file }: PlannedMaintenance, { rows, columns }: Worked): Promise<ChangeSet> {
  const values = new Map(columns.map(({ stored, after }) => [stored.name, after]));
  return { kind, length: rows.length, marks: kind === 'add' ? undefined : await file.marks(rows), values };
}

/** Adds the file's own problems to the order's, and counts those that it did not list. */
function noteRefusals(maintenance: PlannedMaintenance, { rows, typedAt, problems }: Worked, applied: Applied): number {
  if (applied.outcome !== 'problems') return 0;
  for (const { at, field, code, message } of applied.problems) {
    const [row, slot] = [rows[at], maintenance.stored.find(({ stored }) => stored.name === field)?.slot];
    problems.add(
      { at: typedAt.get(row), row, field: slot ? fieldName(maintenance, slot) : field, code },
      () => message,
    );
  }
  return applied.count - applied.problems.length;
}

async function attempt(
  plan: Plan,
  settings: RunSettings,
  order: MaintenanceOrder,
  idempotency: Applying['idempotency'],
): Promise<Maintained> {
  const maintenance = maintenanceOf(plan);
  const { file, log } = maintenance;
  // A change that stores the time would never be the one that was seen, so it keeps the clock of its preview.
  const readsClock = plan.constants.some(({ source }) => source === 'system');
  const now = readsClock ? clockOf(order.seen, settings.environment.now) : undefined;
  const environment = { ...settings.environment, now: now ?? settings.environment.now };
  const running = new Running(plan, { ...settings, environment });
  const worked = await running.ending(() => workOut(running, order));
  const { rows, typedAt, problems, conflicts, conflictCount } = worked;
  const about = { transaction: plan.transaction, warnings: running.warnings() };
  if (conflictCount) return { ...about, outcome: 'conflicts', count: conflictCount, conflicts };
  refuseWarnings(order.strict, about.warnings);

  const change = await changeSetOf(maintenance, worked);
  const preview = previewOf(maintenance, worked, change.marks, order, digestOf(change, now));
  if (!problems.count && order.seen !== undefined && order.seen !== preview.digest)
    return { ...about, outcome: 'stale', preview };
  // With problems of its own, an order still learns those that only the file knows, such as a repeated key.
  const dryRun = Boolean(order.dryRun) || problems.count > 0;
  const applying = { dryRun, log, transaction: plan.transaction, idempotency: dryRun ? undefined : idempotency };
  const applied: Applied =
    change.length || applying.idempotency
      ? await file.apply(change, applying)
      : { outcome: 'done', receipt: { file: file.name, added: 0, updated: 0, deleted: 0 } };
  const unlisted = noteRefusals(maintenance, worked, applied);
  if (applied.outcome === 'problems' || problems.count)
    return {
      ...about,
      outcome: 'problems',
      count: problems.count + unlisted,
      problems: await orderProblems(plan, problems),
    };
  if (applied.outcome === 'conflicts')
    return {
      ...about,
      ...applied,
      conflicts: applied.conflicts.map((each) => ({ ...each, at: typedAt.get(rows[each.at]) })),
    };
  if (dryRun) return { ...about, outcome: 'preview', preview };
  return {
    ...about,
    outcome: 'done',
    receipt: applied.receipt,
    preview: applied.receipt.repeated || whyNotShown(plan) ? undefined : preview,
  };
}

/**
 * Previews or applies a maintenance transaction: all of its change or none. A plan is one moment of the file. With
 * `planAgain`, a change that nobody has seen is worked out anew if another writer got to its records first.
 */
export async function maintain(
  plan: Plan,
  settings: RunSettings,
  order: MaintenanceOrder,
  planAgain?: () => Promise<Plan>,
): Promise<Maintained> {
  const { definition, file } = maintenanceOf(plan);
  const { records, except, all, seen, dryRun, idempotencyKey } = order;
  const asked = [definition, file.name, settings.inputs ?? {}, records, except ?? [], Boolean(all)];
  const idempotency = idempotencyOf(dryRun ? undefined : idempotencyKey, asked);
  const earlier = async (): Promise<Maintained | undefined> => {
    const receipt = idempotency && (await file.receiptOf(idempotency));
    return (
      receipt && {
        transaction: plan.transaction,
        warnings: [],
        outcome: 'done',
        receipt: { ...receipt, repeated: true },
      }
    );
  };
  const isUnseen = seen === undefined && !records?.some(({ stamp }) => stamp !== undefined);
  if (dryRun || !isUnseen) refuseShowing(plan);

  let answer = await earlier();
  for (let [turn, current] = [1, plan]; !answer; turn++) {
    const own = await attempt(current, settings, order, idempotency);
    // What stood in its way may be this very request, sent twice.
    answer = own.outcome === 'done' ? own : await earlier();
    if (answer) break;
    if (own.outcome !== 'conflicts' || !isUnseen || !planAgain || turn === MAX_ATTEMPTS) return own;
    await new Promise((resolve) => setTimeout(resolve, Math.random() * 10 * 1.5 ** turn));
    current = await planAgain();
  }
  return answer;
}
