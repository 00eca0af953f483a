import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import { describe, expect, test } from 'vitest';
import { parseNotebook, runTransaction } from '../../server/index.ts';
import { notebookText, rows } from '../support/run.ts';
import { faultOf, read } from './reading.ts';

const tableOf = (vector) => new arrow.Table({ V: vector });
const built = (values, type) => tableOf(arrow.vectorFromArray(values, type));

/** A column of 64-bit words, `size` to a value. Arrow's builders would round them. */
function raw(type, values, size = 1) {
  const words = BigInt64Array.from(values.flatMap((value) => [value ?? 0n, (value ?? 0n) >> 64n].slice(0, size)));
  const nullBitmap = arrow.util.packBools(values.map((value) => value !== null));
  const data = size === 1 ? words : new Uint32Array(words.buffer);
  return tableOf(arrow.makeVector(arrow.makeData({ type, length: values.length, nullBitmap, data })));
}

describe('Arrow', () => {
  const text = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
  const { MILLISECOND, MICROSECOND, NANOSECOND } = arrow.TimeUnit;

  describe.each([
    ['Int16', built([1, null, -32_768], new arrow.Int16()), 'I2', ['1', '', '-32768']],
    ['Uint32', built([0, null, 2 ** 32 - 1], new arrow.Uint32()), 'N10', ['0', '', '4294967295']],
    ['Int64', raw(new arrow.Int64(), [1n, null, 2n ** 53n + 1n]), 'N20', ['1', '', '9007199254740993']],
    ['Float32', built([0.1, null, NaN], new arrow.Float32()), 'F4', ['0.1', '', '']],
    ['Float64', built([0.1, null, 1e300], new arrow.Float64()), 'F8', ['0.1', '', '1e+300']],
    [
      'Decimal',
      raw(new arrow.Decimal(2, 30, 128), [12_340n, null, -(10n ** 25n) - 1n], 2),
      'N28.2',
      ['123.40', '', `-1${'0'.repeat(23)}.01`],
    ],
    ['Utf8', built(['1', null, '007 '], new arrow.Utf8()), 'A3', ['1', '', '007']],
    ['Dictionary', built(['EU', null, 'NA'], text), 'A2', ['EU', '', 'NA']],
    ['Bool', built([true, null, false], new arrow.Bool()), 'A5', ['true', '', 'false']],
    [
      'DateDay',
      built([new Date('2024-02-29'), null, new Date('1969-12-31')], new arrow.DateDay()),
      'D',
      ['2024-02-29', '', '1969-12-31'],
    ],
    [
      'Timestamp',
      raw(new arrow.Timestamp(MILLISECOND), [0n, null, -100n]),
      'T',
      ['1970-01-01T00:00:00', '', '1969-12-31T23:59:59.9'],
    ],
    ['Time', raw(new arrow.TimeMicrosecond(), [0n, null, 3_661_500_000n]), 'T', ['00:00:00', '', '01:01:01.5']],
  ])('%s', (_, table, format, values) => {
    test('keeps its values and nulls', async () => {
      expect(await read(table)).toMatchObject({ formats: [format], columns: [values], codes: [] });
    });

    test('in slices and several chunks', async () => {
      const pieces = table.slice(1).concat(table, table.slice(2), table.slice(0, 1));
      expect((await read(pieces)).columns).toEqual([[...values.slice(1), ...values, values[2], values[0]]]);
    });
  });

  test('chunks keep their own dictionaries', async () => {
    expect((await read(built(['a', 'b'], text).concat(built(['b', 'c'], text)))).columns).toEqual([
      ['a', 'b', 'b', 'c'],
    ]);
  });

  test('a nanosecond before 1970 is cut to the tenth it lies in', async () => {
    const found = await read(raw(new arrow.Timestamp(NANOSECOND), [-1n]));
    expect(found).toMatchObject({ columns: [['1969-12-31T23:59:59.9']], codes: ['time-cut'] });
  });

  test('a time zone other than UTC is pointed out', async () => {
    const zoned = (zone) => read(raw(new arrow.Timestamp(MICROSECOND, zone), [0n]));
    expect(await zoned('Asia/Tokyo')).toMatchObject({ columns: [['1970-01-01T00:00:00']], codes: ['time-zone'] });
    expect((await zoned('UTC')).codes).toEqual([]);
  });

  test('a table without records keeps its formats', async () => {
    expect(await read(built([1], new arrow.Int32()).slice(0, 0))).toMatchObject({ formats: ['I4'], rows: [] });
  });

  test('a declared format applies to a float as it prints', async () => {
    const files = { F: { fields: [{ name: 'V', format: 'N1.2' }] } };
    expect(await rows(files, {}, { files: { F: built([0.1], new arrow.Float32()) } })).toEqual([['0.10']]);
  });

  test('a type that is not read is named', async () => {
    const { columns, warnings } = await read(built([Int32Array.of(1, 0)], new arrow.IntervalYearMonth()));
    expect(columns).toEqual([['']]);
    expect(warnings).toMatchObject([
      { code: 'unread-field', message: expect.stringContaining('V has the Arrow type Interval') },
    ]);
  });

  test('a result reads back with the same formats and values', async () => {
    const csv = 'N,A,D,T\n-12345678901234567.50,007,1960-02-29,1960-02-29T10:00:00.5\n,x,,\n';
    const result = await runTransaction(parseNotebook(notebookText(csv)));
    const { formats, columns } = await read(csv);
    expect(await read(result.toArrow())).toMatchObject({ formats, columns });
  });
});

describe('Arquero', () => {
  test.each([
    [[1.5, null, undefined, NaN, -0.25], 'N1.2', ['1.50', '', '', '', '-0.25']],
    [[0.1 + 0.2, 1], 'F8', ['0.30000000000000004', '1']],
    [[2n ** 64n], 'N20', ['18446744073709551616']],
    [[1, 'NA'], 'N1', ['1', '']],
    [['1', '2'], 'A1', ['1', '2']],
    [[true, false], 'A5', ['true', 'false']],
    [[new Date('1960-02-29'), null], 'D', ['1960-02-29', '']],
    [[new Date('1969-12-31T23:59:59.500Z')], 'T', ['1969-12-31T23:59:59.5']],
  ])('%s is %s', async (V, format, values) => {
    expect(await read(aq.table({ V }))).toMatchObject({ formats: [format], columns: [values] });
  });

  test('its filter and order hold', async () => {
    const table = aq
      .table({ V: [2, 1, 3] })
      .filter('d.V > 1')
      .orderby(aq.desc('V'));
    expect(await rows({ F: {} }, {}, { files: { F: table } })).toEqual([['3'], ['2']]);
  });

  test.each([[Symbol()], [Infinity]])('%s is refused, naming the record and field', async (value) => {
    expect((await faultOf(aq.table({ V: [1, value] }))).message).toContain('In record 2, V');
  });
});
