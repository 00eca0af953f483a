// Reads files whose fields may repeat, and damages them.
import fc from 'fast-check';
import { columnAt, FanfoldError, formatName, gatherValues, nestedAt, valueAt, valueText } from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { diagnosticsOf } from '../support/run.ts';

export const SEED = 20_260_412;

/** `data` is text, bytes or a table. The name has no extension unless one is given. */
export function opened(data, spec = {}, name = 'data') {
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  const replacements = new Map([['F', bytes instanceof Uint8Array ? { name, bytes } : data]]);
  return createCatalog({ files: { F: spec } }, { replacements }).open('F', spec);
}

/** Formats and values by field name. Values are texts, in arrays if they repeat, and '' if empty. */
export async function readNested(data, spec = {}, name = 'data') {
  const file = await opened(data, spec, name);
  const { table, fields, warnings } = await file.read(file.names);
  const byName = (each) => Object.fromEntries(fields.map((field, i) => [field.name, each(field, i)]));
  const values = byName(({ format }, i) => {
    const { vector, offsets = [] } = gatherValues(columnAt(table, i), format);
    const text = (item) => valueText(valueAt(vector, item, format), format);
    return Array.from({ length: table.numRows }, (_, record) => nestedAt(offsets, record, text));
  });
  const [formats, codes] = [byName(({ format }) => formatName(format)), warnings.map(({ code }) => code)];
  return { ...file, fields: byName((field) => field), formats, values, warnings, codes };
}

export async function refusalOf(data, spec = {}, name = 'data') {
  return (await diagnosticsOf(() => readNested(data, spec, name)))[0];
}

/** Changes a few bytes, or cuts the file. Anything but a result or a diagnostic fails the test. */
export async function outcomesOfDamage(bytes, name, numRuns = 150) {
  const outcomes = new Set();
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const changes = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(changes, fc.option(place, { freq: 2 }), async (changed, end) => {
    const damaged = Uint8Array.from(bytes);
    for (const [at, byte] of changed) damaged[at] = byte;
    try {
      const file = await opened(end === null || end % 3 ? damaged : damaged.subarray(0, end), {}, name);
      await file.read(file.names);
      outcomes.add('read');
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      outcomes.add(thrown.diagnostics[0].code);
    }
  });
  await fc.assert(property, { seed: SEED, numRuns, endOnFailure: true });
  return [...outcomes];
}

const maybe = (arbitrary) => fc.option(arbitrary, { freq: 4 });
const list = (arbitrary) => maybe(fc.array(maybe(arbitrary), { maxLength: 3 }));
const word = fc.string({ unit: fc.constantFrom(...'ab"\\\nü漢😀'), maxLength: 5 });
const record = (members) => fc.record(members, { noNullPrototype: true });
const LINE = record({ qty: maybe(fc.integer()), notes: list(word) });
const FULL = { id: 1, tags: ['a'], ship: { city: 'b' }, lines: [{ qty: 1, notes: ['a'] }] };

/** Orders with a null or an empty list possible at every level. */
export const ORDERS = fc
  .array(
    record({
      id: maybe(fc.integer()),
      tags: list(word),
      ship: maybe(record({ city: maybe(word) })),
      lines: list(LINE),
    }),
  )
  .map((orders) => [...orders, FULL]);

export function fieldsOfOrders(orders) {
  const text = (value) => String(value ?? '');
  return {
    id: orders.map(({ id }) => text(id)),
    tags: orders.map(({ tags }) => (tags ?? []).map(text)),
    city: orders.map(({ ship }) => text(ship?.city)),
    qty: orders.map(({ lines }) => (lines ?? []).map((line) => text(line?.qty))),
    notes: orders.map(({ lines }) => (lines ?? []).map((line) => (line?.notes ?? []).map(text))),
  };
}
