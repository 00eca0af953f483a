// The SIMD loops against the general code, which reads everything where they cannot run.
import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { FanfoldError, parseFormat } from '../../core/index.ts';
import { toUtf8 } from '../../datasets/csv/encoding.ts';
import { simdLoops } from '../../datasets/csv/simd-loops.ts';
import { MODULE } from '../../datasets/csv/simd-module.ts';
import { compiled } from '../../datasets/csv/simd/compile.js';
import { read } from './reading.ts';

vi.mock('../../datasets/csv/simd-loops.ts', { spy: true });

const holds = (property, numRuns) => fc.assert(property, { seed: 20_240_229, numRuns });
const WINDOW = simdLoops().window.length;

async function outcome(csv, spec) {
  try {
    const { fields, columns, warnings } = await read(csv, spec);
    return { fields, warnings, columns: columns.map((values) => JSON.stringify(values)) };
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return { refused: thrown.diagnostics };
    throw thrown;
  }
}

async function expectAgreement(csv, spec) {
  const fast = await outcome(csv, spec);
  await vi.mocked(simdLoops).withImplementation(
    () => undefined,
    async () => expect(fast).toEqual(await outcome(csv, spec)),
  );
  expect(vi.mocked(simdLoops).mock.results.at(-1)).toEqual({ type: 'return', value: undefined });
  vi.mocked(simdLoops).mockClear();
}

const of = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
const mostly = (usual, ...rare) => fc.oneof({ arbitrary: usual, weight: 25 }, ...rare);
const padded = (max, length) => fc.integer({ min: 0, max }).map((value) => String(value).padStart(length, '0'));
const joined = (...parts) => fc.tuple(...parts).map((each) => each.join(''));
const EMPTY = fc.constantFrom('', ' ', 'NA', '-', 'null');
const tabbed = (values) => `V\tK\n${values.map((value) => `${value}\tk\n`).join('')}`;
const declaring = (...formats) =>
  fc.constantFrom({}, ...formats.map((format) => ({ fields: [{ name: 'V', format: parseFormat(format) }] })));

test('the module is what its source compiles to', async () => {
  expect(await compiled(), 'Run node datasets/csv/simd/compile.js').toBe(MODULE);
}, 120_000);

test('lines of any shape give the same fields, warnings and faults', async () => {
  const line = (delimiter) => {
    const inQuotes = of(['a', 'é', ' ', '""', '\n', '\r', delimiter], 20).map((text) => `"${text}"`);
    const field = mostly(fc.oneof(of('ab1 ', 3), of('aé😀', 40), inQuotes), of('a" ', 4));
    return mostly(fc.array(field, { minLength: 3, maxLength: 3 }), fc.array(field, { maxLength: 4 })).map((fields) =>
      fields.join(delimiter),
    );
  };
  const files = fc.constantFrom(...',;\t ').chain((delimiter) => {
    const lines = fc.array(joined(line(delimiter), fc.constantFrom('\n', '\r\n', '\r')), { maxLength: 12 });
    return fc.tuple(fc.constant(delimiter), lines, line(delimiter));
  });
  await holds(
    fc.asyncProperty(files, ([delimiter, lines, last]) =>
      expectAgreement(`${[...'ABC'].join(delimiter)}\n${lines.join('')}${last}`, { delimiter, header: true, skip: 0 }),
    ),
    400,
  );
});

test('numbers are the same', async () => {
  const whole = fc.oneof(fc.nat(200), fc.nat(), fc.bigInt(0n, 10n ** 17n));
  const fraction = fc.oneof(fc.constant(''), joined(fc.constant('.'), padded(99, 2)), of('.,0123456789', 8));
  const number = mostly(joined(fc.constantFrom('', '-'), whole, fraction), EMPTY, of('-+.0123e$/:', 5));
  await holds(
    fc.asyncProperty(fc.array(number, { maxLength: 4 }), declaring('N12.3', 'N20.8'), (values, spec) =>
      expectAgreement(tabbed(values), spec),
    ),
    400,
  );
});

test('dates and times are the same', async () => {
  const year = fc.oneof(padded(9999, 4), fc.constantFrom('0000', '1900', '2000', '2024'));
  const day = fc.oneof(joined(padded(13, 2), fc.constant('-'), padded(32, 2)), fc.constantFrom('02-29', '12-31'));
  const seconds = joined(fc.constant(':'), padded(61, 2), fc.constantFrom('', '.5', '.500', '.01', '.', 'Z', '+01'));
  const clock = joined(fc.constantFrom(...' T_'), padded(24, 2), fc.constant(':'), padded(61, 2));
  const rest = fc.oneof(fc.constantFrom('', '', ' 00:00:00'), clock, joined(clock, seconds));
  const time = mostly(joined(year, fc.constant('-'), day, rest), EMPTY, fc.constant('5 Mar 2024'));
  await holds(
    fc.asyncProperty(fc.array(time, { maxLength: 3 }), declaring('D', 'T'), (values, spec) =>
      expectAgreement(tabbed(values), spec),
    ),
    400,
  );
});

test('columns that change after the first block are the same', async () => {
  const rows = 12_000;
  // Each column's usual value, and the one that comes late.
  const columns = [
    [(row) => row % 100, '70000.125'],
    [(row) => (row % 7 ? -row : ''), '123456789012345'],
    [(row) => row, '"1,234.50"'],
    [(row) => row, '12345678901234567890'],
    [(row) => row, 'none'],
    [() => '', '5'],
    [(row) => `${2000 + (row % 30)}-02-28`, '2024-02-29 10:00'],
    [() => '2024-02-29T10:00:00', '2024-02-29T10:00:00.123'],
    [(row) => `${'long text '.repeat(row % 5)}${row % 3}`, `"${'é"" '.repeat(WINDOW / 4)}"`],
    [(row) => `K${(row * 7919) % 11_000}`, 'K1  '],
  ];
  const line = (row) => columns.map(([usual, late]) => (row === rows - 2000 ? late : usual(row))).join();
  await expectAgreement(`${[...'ABCDEFGHIJ']}\r\n${Array.from({ length: rows }, (_, row) => line(row)).join('\r\n')}`);
});

test('a line may end anywhere around the end of the window', async () => {
  for (let gap = 0; gap < 16; gap++) {
    const long = 'x'.repeat(WINDOW - 12 - gap);
    expect((await read(`A,B\r\n${long},1\r\n"a""b",22\r\nc,3\r\n`)).rows.slice(1)).toEqual([
      ['a"b', '22'],
      ['c', '3'],
    ]);
  }
});

test('UTF-8 is what Node takes for it, also across the end of the window', () => {
  const edges = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const sound = fc.string({ unit: 'binary', maxLength: 2 }).map((text) => [...Buffer.from(text)]);
  const sequence = fc.tuple(
    fc.constantFrom(...edges.slice(8)),
    fc.array(fc.constantFrom(...edges.slice(0, 8)), { maxLength: 3 }),
  );
  const lead = fc.oneof(fc.integer({ min: 4, max: 40 }), fc.integer({ min: WINDOW - 8, max: WINDOW }));
  holds(
    fc.property(lead, sound, fc.option(sequence), (length, first, rest) => {
      const bytes = Buffer.concat([Buffer.alloc(length, 'a'), Buffer.from([...first, ...(rest?.flat() ?? [])])]);
      const check = () => toUtf8(bytes, 'f.csv', 'utf-8');
      if (isUtf8(bytes)) check();
      else expect(check).toThrow('not valid utf-8');
    }),
    1000,
  );
});
