import { resultFile } from '../chains/result-file.ts';
import { type Field } from '../columns/catalog.ts';
import { gatherValues } from '../columns/occurrences.ts';
import { columnAt } from '../columns/store.ts';
import { FanfoldError, fault } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { flatten } from '../engine/flatten.ts';
import { Frame } from '../engine/frame.ts';
import { type Result } from '../engine/result.ts';
import { MAX_LINKED_RECORDS } from '../engine/running.ts';
import { named } from '../language/names.ts';
import { type FlatSlot, type Plan, type Slot } from '../planning/plan.ts';
import { type Format, formatName, isDecimal, MAX_DIGITS } from '../values/format.ts';
import { valueText } from '../values/value.ts';
import { type Delivery, type StoredField } from './changeable.ts';
import { idempotencyOf } from './digest.ts';
import { type PlannedDestination } from './plan.ts';
import { refuseWarnings } from './receipt.ts';
import { type Delivered, type MaintenanceOrder } from './shapes.ts';

/** A size that only follows today's data would refuse tomorrow's, so the file gets room. */
function roomy(format: Format): Format {
  if (format.type === 'A') return { type: 'A' };
  if (!isDecimal(format)) return format;
  return { ...format, digits: Math.min(Math.max(format.digits + 3, 9), MAX_DIGITS - format.decimals) };
}

/** The result's records, its summary or its tabular cells, with a record for each occurrence of what repeats. */
async function deliveryOf(
  plan: Plan,
  result: Result,
  { key = [], unique = [], description }: PlannedDestination,
): Promise<Delivery> {
  const file = resultFile(plan, result);
  const { table, fields } = await file.read(file.names);
  const slots = fields.map((field): Slot => ({ ...field, source: 'system' }));
  const columns = new Map(slots.map((slot, i) => [slot, gatherValues(columnAt(table, i), slot.format)]));
  const flats = slots.map((of): FlatSlot => ({ ...of, source: 'flat', of }));
  const step = { step: 'flatten' as const, slots: flats, path: [...plan.path, 'destination'] };
  const whole = new Frame(table.numRows, [], new Map(), columns);
  const frame = fields.some(({ dimensions }) => dimensions) ? flatten(whole, step, MAX_LINKED_RECORDS) : undefined;

  const isAmong = (names: readonly string[], field: string): true | undefined =>
    names.some((name) => named(name, file.names, String)[0] === field) || undefined;
  const stored = ({ name, format, origin, heading, mask, description }: Field): StoredField => ({
    name,
    format: origin === 'declared' ? format : roomy(format),
    key: isAmong([...key, ...unique], name),
    unique: isAmong(unique, name),
    heading,
    mask,
    description,
  });
  return {
    layout: fields.map(stored),
    length: (frame ?? whole).length,
    vectors: frame ? flats.map((slot) => frame.vector(slot)) : slots.map((slot) => whole.vector(slot)),
    loose: fields.flatMap(({ name, origin }) => (origin === 'declared' ? [] : name)),
    description,
  };
}

/** Writes a result to its transaction's destination: all of it or none. */
export async function deliver(
  plan: Plan,
  result: Result,
  { dryRun, idempotencyKey, strict }: Pick<MaintenanceOrder, 'dryRun' | 'idempotencyKey' | 'strict'> = {},
): Promise<Delivered> {
  const { destination, transaction } = plan;
  const path = [...plan.path, 'destination', 'userFile'];
  if (!destination)
    throw fault('no-destination', `${transaction} has no destination.`, { path: [...plan.path, 'name'] });
  const { userFile: file, mode = 'append', write, log, definition } = destination;
  if (!write) throw fault('not-available', `There are no user files here, so ${file} cannot be written.`, { path });
  refuseWarnings(strict, result.warnings);

  const delivery = await deliveryOf(plan, result, destination);
  const inputs = result.inputs.map(({ name, value, format }) => [name, valueText(value, format)]);
  const idempotency = idempotencyOf(dryRun ? undefined : idempotencyKey, [definition, inputs]);
  const applied = await write(file, mode, delivery, { dryRun, log, transaction, idempotency }).catch(
    (thrown: unknown) => {
      throw thrown instanceof FanfoldError
        ? new FanfoldError(thrown.diagnostics.map((each) => ({ ...each, path })))
        : thrown;
    },
  );
  const fields = delivery.layout.map(({ name, format, key, unique }) => ({
    name,
    format: formatName(format),
    key,
    unique,
  }));
  const about = { transaction, file, mode, fields, count: delivery.length, warnings: result.warnings };
  if (applied.outcome === 'conflicts')
    throw fault('conflict', `Someone else is changing ${file}. Try again.`, { path });
  if (applied.outcome === 'done') return dryRun ? { ...about, outcome: 'preview' } : { ...about, ...applied };
  const problems = applied.problems.map(({ at, ...problem }) => ({
    ...problem,
    record: `record ${grouped(at + 1)} of the result`,
  }));
  return { ...about, outcome: 'problems', problemCount: applied.count, problems };
}
