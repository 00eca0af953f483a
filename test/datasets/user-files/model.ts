// Random changes to a user file on any shelf, beside the same changes to a plain list. It also runs in a browser.
import fc from 'fast-check';
import { packChange, shelvedFiles, unpackChange } from '../../../datasets/index.ts';
import { changeOf, deliveryFrom, layoutOf, rowsOf } from './texts.ts';

const LAYOUT = layoutOf(
  'ID N3 unique required',
  'CODE A4 unique',
  'PRICE N3.2',
  'BIG P36.2',
  'RATE F8',
  'DAY D',
  'AT T',
  'TAG B6',
);
const NAMES = LAYOUT.map(({ name }) => name);
const MISFITS = { ID: '', CODE: 'toolong', PRICE: '1000.00' };

const mostly = (name, usual) => fc.oneof({ arbitrary: usual, weight: 50 }, fc.constant(MISFITS[name]));
const VALUES = [
  mostly('ID', fc.integer({ min: -99, max: 99 }).map(String)),
  mostly(
    'CODE',
    fc.oneof(
      fc.constant(''),
      fc.nat(150).map((n) => `${['é', '𝄞', ' '][n % 3]}${n}`),
    ),
  ),
  mostly('PRICE', fc.constantFrom('', '0.00', '-0.01', '2.55', '655.36', '-999.99', '999.99')),
  fc.constantFrom('', '1.00', '90071992547409.91', '-90071992547409.93', `${'9'.repeat(36)}.99`),
  fc.constantFrom('', '0', '7', '0.1', '-1.5e+300', '5e-324'),
  fc.constantFrom('', '0001-01-01', '2024-02-29', '9999-12-31'),
  fc.constantFrom('', '00:00:00', '2024-02-29T23:59:59.9'),
  fc.constantFrom('', '000000000000', '00FF00FF00FF'),
];
const records = (maxLength) => fc.array(fc.tuple(...VALUES), { minLength: 1, maxLength });
const picks = fc.array(fc.nat(999), { minLength: 1, maxLength: 5 });
/** A stale change is made from the file as it was one step earlier. */
const isStale = fc.nat(3).map((n) => n === 3);
const command = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom('add', 'append'), rows: records(6) }) },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constant('update'),
      picks,
      isStale,
      rows: records(5),
      names: fc.subarray(NAMES, { minLength: 1 }),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      kind: fc.constant('update'),
      picks,
      isSwap: fc.constant(true),
      names: fc.constant(['ID', 'CODE']),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('delete'), picks, isStale }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('undo') }) },
);

function same(what, actual, expected) {
  const [one, other] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (one !== other) throw new Error(`${what} is ${one}, and the model has ${other}`);
}

function isValid(rows) {
  const isDistinct = (keys) => new Set(keys).size === keys.length;
  const isUnique = [0, 1].every((column) => isDistinct(rows.map((row) => row[column]).filter(Boolean)));
  return isUnique && rows.every((row) => NAMES.every((name, i) => row[i] !== MISFITS[name]));
}

/** The model is a list of `{ id, row }`. A record that changes is another object. */
function modelled(now, seen, { kind, rows, picks, names, isSwap }) {
  if (!picks) return { next: [...now, ...rows.map((row) => ({ id: Symbol(), row }))], rows };
  const places = [...new Set(picks.map((pick) => pick % seen.length))].filter((place) => place >= 0);
  const chosen = places.map((place) => seen[place]);
  const given = chosen.map((_, i) => (isSwap ? chosen[(i + 1) % chosen.length].row : rows?.[i % rows.length]));
  const conflicts = chosen.flatMap((record, at) =>
    now.includes(record) ? [] : [[at, now.find(({ id }) => id === record.id)?.row]],
  );
  const edited = (record) => {
    const row = record.row.map((text, i) => (names.includes(NAMES[i]) ? given[chosen.indexOf(record)][i] : text));
    return String(row) === String(record.row) ? record : { id: record.id, row };
  };
  const next = now.flatMap((record) => (!chosen.includes(record) ? record : kind === 'delete' ? [] : edited(record)));
  return { next, places, rows: given, conflicts };
}

async function step(files, name, model, given) {
  const { kind, names = kind === 'delete' ? [] : NAMES } = given;
  if (kind === 'undo') {
    const outcome = await files.undo(name).then(
      () => 'done',
      (thrown) => thrown.diagnostics?.[0].code ?? thrown.stack,
    );
    same('The undo', outcome, model.undo ? 'done' : 'nothing-to-undo');
    return { outcome, now: model.undo ?? model.now };
  }
  const { file, records } = (given.isStale && model.earlier) || model.opened;
  const { next, places, rows, conflicts = [] } = modelled(model.now, records, given);
  const texts = Object.fromEntries(names.map((each) => [each, rows.map((row) => row[NAMES.indexOf(each)])]));
  const applied = await (kind === 'append'
    ? files.write(name, kind, deliveryFrom(LAYOUT, rows), {})
    : file.apply(unpackChange(packChange(await changeOf(file, kind, places, texts))), {}));
  const hasMisfit = names.some((each) => texts[each].includes(MISFITS[each]));
  const outcome = hasMisfit
    ? 'problems'
    : conflicts.length
      ? 'conflicts'
      : isValid(next.map(({ row }) => row))
        ? 'done'
        : 'problems';
  same(`The outcome of the ${kind}`, applied.outcome, outcome);
  if (outcome === 'conflicts')
    same(
      'The conflicts',
      applied.conflicts.map(({ at, now }) => [at, now && NAMES.map((each) => now.values[each])]),
      conflicts,
    );
  if (outcome !== 'done') return { outcome, now: model.now, undo: model.undo };
  const count =
    kind === 'delete' ? model.now.length - next.length : next.filter((each) => !model.now.includes(each)).length;
  const { added, updated, deleted } = applied.receipt;
  same('The receipt', added + updated + deleted, count);
  return { outcome, now: next, undo: count ? model.now : model.undo };
}

/** Throws at the first difference. Gives how often each kind of change had each outcome. */
export async function checkModel(shelf) {
  const tally = {};
  const property = fc.asyncProperty(
    fc.integer({ min: 2, max: 7 }),
    fc.array(command, { minLength: 15, maxLength: 25 }),
    async (segmentRecords, commands) => {
      const [files, name] = [shelvedFiles(shelf, { segmentRecords }), 'MODEL'];
      const compared = async (records) => {
        const file = await (await files.open(name)).forChange();
        same(
          'The file',
          await rowsOf(file),
          records.map(({ row }) => row),
        );
        same('The count', (await files.info(name)).count, records.length);
        return { file, records };
      };
      await files.create(name, deliveryFrom(LAYOUT, []));
      try {
        let model = { now: [], opened: await compared([]) };
        for (const each of commands) {
          const { outcome, now, undo } = await step(files, name, model, each);
          tally[`${each.kind} ${outcome}`] = (tally[`${each.kind} ${outcome}`] ?? 0) + 1;
          model = { now, undo, earlier: model.opened, opened: await compared(now) };
        }
      } finally {
        await files.delete(name, { forGood: true });
      }
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 12, includeErrorInReport: true, endOnFailure: true });
  return tally;
}
