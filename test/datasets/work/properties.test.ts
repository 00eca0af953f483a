import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError } from '../../../core/index.ts';
import { report } from '../../support/run.ts';
import { COPYBOOK, DDM } from './layouts.ts';
import { described, ebcdic, hex, joined, read } from './reading.ts';

const SETTINGS = { seed: 4, numRuns: 100 };
const written = async (...given) => (await report(...given)).bytes();

const decimal = (digits, decimals) =>
  fc
    .bigInt(1n - 10n ** BigInt(digits + decimals), 10n ** BigInt(digits + decimals) - 1n)
    .map((units) => `${units}e-${decimals}`);
const moment = fc
  .date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
  .map((date) => date.toISOString());
const VALUES = {
  'N3.2': decimal(3, 2),
  'N26.12': decimal(26, 12),
  P4: decimal(4, 0),
  'P20.3': decimal(20, 3),
  I4: fc.integer(),
  B2: fc.nat(65535),
  B6: fc.stringMatching(/^[\dA-F]{12}$/),
  F8: fc.double({ noNaN: true, noDefaultInfinity: true }),
  D: moment.map((iso) => iso.slice(0, 10)),
  T: fc.oneof(
    moment.map((iso) => iso.slice(0, 21)),
    fc.constant('00:00:00'),
  ),
  A8: fc.string({ unit: fc.constantFrom(...'a Ü{\n\r",'), maxLength: 8 }),
  A: fc.string({ unit: fc.constantFrom(...'b ß'), maxLength: 1200, size: 'max' }),
};

test('what is written reads back the same', async () => {
  const table = fc
    .array(fc.constantFrom(...Object.keys(VALUES)), { minLength: 1, maxLength: 5 })
    .chain((formats) =>
      fc.tuple(
        fc.constant(formats),
        fc.array(fc.tuple(...formats.map((format) => fc.option(VALUES[format], { nil: '' }))), { maxLength: 4 }),
      ),
    );
  const property = fc.asyncProperty(
    table,
    fc.constantFrom(undefined, 'cp037', 'cp273'),
    async ([formats, records], codepage) => {
      const fields = formats.map((format, i) => ({ name: i % 2 ? `Größe ${'x'.repeat(10 * i)}` : `F${i}`, format }));
      const line = (values) => `${values.map((value) => `"${String(value).replaceAll('"', '""')}"`).join()},k\n`;
      const csv = line(fields.map(({ name }) => name)) + records.map(line).join('');
      const file = { fields, delimiter: ',', header: true };
      const worksheet = fields.map(({ name }, i) => ({ field: name, seq: i + 1 }));
      const before = await read(csv, file);
      const after = await read(
        await written({ F: { csv, ...file } }, { worksheet, options: { codepage } }, { format: 'work' }),
      );
      expect(after).toMatchObject({
        names: fields.map(({ name }) => name),
        formats,
        rows: before.rows.map((row) => row.slice(0, -1)),
        warnings: [],
      });
    },
  );
  await fc.assert(property, SETTINGS);
});

const SALES = joined(ebcdic('SLAMP'), hex('01250C'), ebcdic('21020'), ebcdic('SDESK'), hex('99900D'), ebcdic('130  '));
const STAFF = described(joined(ebcdic('01ANN'), [1], ebcdic('EN'), hex('01 125C 01F7 01')));
const HEADED = `002010\n${'A'.padEnd(32)}A0030\n${'B'.padEnd(32)}N0021 {"format":"N3.1","occurs":[2]}\nabc2123456\n`;
const changes = fc.array(
  fc.tuple(fc.nat(), fc.nat(3), fc.oneof(fc.uint8Array({ maxLength: 2 }), fc.stringMatching(/^[\d .(VPSX\n-]{1,3}$/))),
  { minLength: 1, maxLength: 3 },
);
const mutated = (original, all) =>
  all.reduce(
    (bytes, [at, cut, put]) =>
      joined(bytes.subarray(0, at % (bytes.length + 1)), put, bytes.subarray((at % (bytes.length + 1)) + cut)),
    Buffer.from(original),
  );

test.each([
  ['records', (all) => read(mutated(SALES, all), { copybook: COPYBOOK })],
  ['a copybook', (all) => read(SALES, { copybook: mutated(COPYBOOK, all) })],
  ['records with counts', (all) => read(mutated(STAFF, all), { ddm: DDM })],
  ['a DDM', (all) => read(STAFF, { ddm: mutated(DDM, all) })],
  ['header records', (all) => read(mutated(HEADED, all), { work: true })],
])('changes to %s end in a result or a diagnostic', async (_, attempt) => {
  expect((await attempt([])).rows).not.toEqual([]);
  const property = fc.asyncProperty(changes, (all) =>
    attempt(all).then(
      () => true,
      (thrown) => thrown instanceof FanfoldError || Promise.reject(thrown),
    ),
  );
  await fc.assert(property, { ...SETTINGS, numRuns: 200 });
});
