import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import fc from 'fast-check';
import lz4 from 'lz4js';
import { describe, expect, test } from 'vitest';
import { unpackLz4Frame } from '../../datasets/arrow/lz4-frame.ts';
import { fieldsOfOrders, ORDERS, outcomesOfDamage, readNested, refusalOf, SEED } from './nested-reading.ts';

const { CompressionType, compressionRegistry } = arrow;
const field = (name, type) => new arrow.Field(name, type, true);
const list = (type) => new arrow.List(field('item', type));
const struct = (members) => new arrow.Struct(Object.entries(members).map(([name, type]) => field(name, type)));
const [INT, TEXT] = [new arrow.Int32(), new arrow.Utf8()];
const TYPES = {
  id: INT,
  tags: list(TEXT),
  ship: struct({ city: TEXT }),
  lines: list(struct({ qty: INT, notes: list(TEXT) })),
};

/** Lays values out by hand, since Arrow's builders misplace what follows a null record. */
function dataOf(values, type) {
  const common = {
    type,
    length: values.length,
    nullBitmap: arrow.util.packBools(values.map((value) => value !== null)),
  };
  if (type instanceof arrow.Struct) {
    const children = type.children.map((each) =>
      dataOf(
        values.map((value) => value?.[each.name] ?? null),
        each.type,
      ),
    );
    return arrow.makeData({ ...common, children });
  }
  if (!(type instanceof arrow.List)) return arrow.vectorFromArray(values, type).data[0];
  let end = 0;
  const valueOffsets = Int32Array.from([0, ...values.map((value) => (end += value?.length ?? 0))]);
  return arrow.makeData({
    ...common,
    valueOffsets,
    child: dataOf(
      values.flatMap((value) => value ?? []),
      type.valueType,
    ),
  });
}

const tableOf = (orders) =>
  new arrow.Table(new arrow.RecordBatch(new arrow.Schema(struct(TYPES).children), dataOf(orders, struct(TYPES))));

/** A Zstandard frame whose blocks each repeat one byte. */
function zstdOfRuns(bytes) {
  const runs = [];
  for (const byte of bytes) {
    if (runs.at(-1)?.byte === byte) runs.at(-1).count++;
    else runs.push({ byte, count: 1 });
  }
  const blocks = runs.flatMap(({ byte, count }, i) => [
    ((count << 3) | 2 | +(i === runs.length - 1)) & 255,
    (count >> 5) & 255,
    count >> 13,
    byte,
  ]);
  return Uint8Array.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38, ...blocks]);
}

function packed(table, form, type) {
  compressionRegistry.set(type, {
    encode: type === CompressionType.ZSTD ? zstdOfRuns : (bytes) => lz4.compress(bytes),
  });
  return arrow.tableToIPC(table, form, type);
}

describe('nested tables', () => {
  test('any orders read back from a table, its slices, a file, a stream and Arquero', async () => {
    const property = fc.asyncProperty(ORDERS, async (orders) => {
      const table = tableOf(orders);
      for (const data of [table, arrow.tableToIPC(table, 'file'), arrow.tableToIPC(table, 'stream'), aq.from(orders)])
        expect((await readNested(data)).values).toEqual(fieldsOfOrders(orders));
      const pieces = table.concat(table.slice(-2), table.slice(0, 1));
      expect((await readNested(pieces)).values).toEqual(fieldsOfOrders([...orders, ...orders.slice(-2), orders[0]]));
    });
    await fc.assert(property, { seed: SEED, numRuns: 40 });
  });

  test('maps are periodic groups, and lists of a fixed size repeat', async () => {
    const maps = [new Map(Object.entries({ a: 1, b: 2 })), null];
    const m = arrow.vectorFromArray(maps, new arrow.Map_(field('entries', struct({ key: TEXT, value: INT }))));
    const pairs = [
      [1, 2],
      [3, 4],
    ];
    const p = arrow.vectorFromArray(pairs, new arrow.FixedSizeList(2, field('item', INT)));
    for (const table of [new arrow.Table({ m, p }), aq.table({ m: maps, p: pairs })]) {
      const { values, fields } = await readNested(table);
      expect(values).toEqual({
        key: [['a', 'b'], []],
        value: [['1', '2'], []],
        p: [
          ['1', '2'],
          ['3', '4'],
        ],
      });
      expect(fields.value.groups).toEqual([{ name: 'm', periodic: true }]);
    }
  });

  test('a value that holds itself is refused', async () => {
    const loop = [];
    loop.push(loop);
    expect((await refusalOf(aq.table({ V: [loop] }))).code).toBe('limit');
  });
});

describe('files', () => {
  const sample = tableOf(fc.sample(ORDERS, { seed: SEED, numRuns: 3 }).flat());
  const V = Array.from({ length: 3000 }, (_, i) => (i < 1000 ? 7 : -1));
  const runs = new arrow.Table({
    V: arrow.vectorFromArray(V, new arrow.Int8()),
    W: arrow.vectorFromArray(V.map(String)),
  });

  test.each(
    ['file', 'stream'].flatMap((form) => [
      [form, 'LZ4_FRAME'],
      [form, 'ZSTD'],
    ]),
  )('a %s packed with %s', async (form, codec) => {
    const bytes = packed(runs, form, CompressionType[codec]);
    const registered = compressionRegistry.get(CompressionType[codec]);
    expect(bytes.length).toBeLessThan(arrow.tableToIPC(runs, form).length - 2000);
    expect((await readNested(bytes)).values).toEqual({ V: V.map(String), W: V.map(String) });
    expect(compressionRegistry.get(CompressionType[codec])).toBe(registered);
  });

  test('LZ4 blocks may have checksums, and refer to the block before', () => {
    const [stored, matching] = [
      [2, 0, 0, 0x80, 1, 2, 9, 9, 9, 9],
      [5, 0, 0, 0, 0x00, 2, 0, 0x10, 3, 9, 9, 9, 9],
    ];
    const frame = Uint8Array.from([4, 0x22, 0x4d, 0x18, 0x50, 0x40, 0, ...stored, ...matching, 0, 0, 0, 0]);
    const output = new Uint8Array(unpackLz4Frame(frame));
    unpackLz4Frame(frame, output);
    expect([...output]).toEqual([1, 2, 1, 2, 1, 2, 3]);
    expect(() => unpackLz4Frame(frame, new Uint8Array(8))).toThrow();
  });

  test('a buffer may state its unpacked size, as the format asks', async () => {
    const bytes = Buffer.from(packed(runs.select(['V']), 'stream', CompressionType.ZSTD));
    bytes.writeBigInt64LE(3000n, bytes.indexOf(Buffer.of(0x28, 0xb5, 0x2f, 0xfd)) - 8);
    expect((await readNested(bytes)).values).toEqual({ V: V.map(String) });
  });

  test('a buffer that claims to be huge is refused', async () => {
    const bytes = Buffer.from(packed(runs, 'stream', CompressionType.ZSTD));
    bytes.writeBigInt64LE(2n ** 40n, bytes.indexOf(Buffer.of(0x28, 0xb5, 0x2f, 0xfd)) - 8);
    expect((await refusalOf(bytes)).code).toBe('limit');
  });

  test('a cut is an error, or a warning if it falls between two messages', async () => {
    for (const form of ['file', 'stream'])
      expect((await refusalOf(arrow.tableToIPC(sample, form).subarray(0, -20))).message).toContain('cut off');
    expect((await readNested(arrow.tableToIPC(sample, 'stream').subarray(0, -8))).codes).toEqual(['cut-off']);
  });

  test.each([
    ['a file', arrow.tableToIPC(sample, 'file')],
    ['a stream', arrow.tableToIPC(sample, 'stream')],
    ['LZ4', packed(runs, 'stream', CompressionType.LZ4_FRAME)],
  ])('damage to %s ends in a result or a diagnostic', async (_, bytes) => {
    expect(await outcomesOfDamage(bytes, 'f.arrow')).toEqual(expect.arrayContaining(['read', 'bad-data']));
  });
});
