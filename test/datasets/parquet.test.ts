import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { parquetMetadata } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterAll, expect, test } from 'vitest';
import { diagnosticsOf } from '../support/run.ts';
import { fieldsOfOrders, opened, ORDERS, outcomesOfDamage, readNested, refusalOf, SEED } from './nested-reading.ts';

const folder = mkdtempSync(join(tmpdir(), 'fanfold-parquet-'));
const duckdb = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
afterAll(() => rmSync(folder, { recursive: true }));

async function written(query, options = 'COMPRESSION uncompressed') {
  await duckdb.run(`COPY (${query}) TO '${join(folder, 'f')}' (FORMAT parquet, ${options})`);
  return readFileSync(join(folder, 'f'));
}

const column = (type, values) => written(`SELECT unnest([${values.map((value) => `'${value}'`)}, NULL])::${type} AS V`);

test.each([
  ['TINYINT', 'I1', ['-128', '127']],
  ['USMALLINT', 'I4', ['65535']],
  ['UINTEGER', 'N10', ['4294967295']],
  ['BIGINT', 'N20', ['-9223372036854775808', '9007199254740993', '1']],
  ['UBIGINT', 'N20', ['18446744073709551615']],
  ['DECIMAL(9,2)', 'N7.2', ['-0.10']],
  ['DECIMAL(18,4)', 'N14.4', ['99999999999999.9999']],
  ['DECIMAL(38,10)', 'N28.10', [`-${'9'.repeat(28)}.0000000001`, '-0.0000000001', '1759.2186044416']],
  ['FLOAT', 'F4', ['0.1']],
  ['DOUBLE', 'F8', ['1e+300']],
  ['BOOLEAN', 'A5', ['true', 'false']],
  ['VARCHAR', 'A10', ['2024-01-01', '007', 'ü']],
  ['BLOB', 'A4', ['text']],
  ['UUID', 'A36', ['123e4567-e89b-12d3-a456-426614174000']],
  ['DATE', 'D', ['0001-01-01', '9999-12-31']],
  ['TIME', 'T', ['23:59:59.9']],
  ['TIMESTAMP', 'T', ['9999-12-31T23:59:59.9', '1969-12-31T23:59:59.9']],
  ['TIMESTAMP_MS', 'T', ['2024-02-29T01:02:03']],
  ['TIMESTAMP_NS', 'T', ['1700-01-01T00:00:00.1']],
])('%s is %s', async (type, format, values) => {
  const expected = { formats: { V: format }, values: { V: [...values, ''] }, codes: [] };
  expect(await readNested(await column(type, values))).toMatchObject(expected);
});

test.each([
  ['TIMESTAMP_NS', '1969-12-31 23:59:59.999999999', '1969-12-31T23:59:59.9', ['time-cut']],
  ['DATE', 'infinity', '', ['out-of-range']],
  ['DOUBLE', '-infinity', '', ['out-of-range']],
  ['BLOB', '\\x00\\xFF', '00FF', []],
  ['INTERVAL', '1 day', '', ['unread-field']],
])('the %s %s is %j', async (type, given, value, codes) => {
  expect(await readNested(await column(type, [given]))).toMatchObject({ values: { V: [value, ''] }, codes });
});

test('INT96 is a Julian day and its nanoseconds', async () => {
  // No writer here makes INT96, so 12 plain bytes are given that type: 3 for 7, in the schema and in the chunk.
  const value = Buffer.alloc(12);
  value.writeBigInt64LE(3_661_500_000_000n);
  value.writeInt32LE(2_460_370, 8);
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'V', type: 'FIXED_LEN_BYTE_ARRAY', type_length: 12, repetition_type: 'REQUIRED' },
  ];
  const columnData = [{ name: 'V', data: [new Uint8Array(value)], encoding: 'PLAIN' }];
  const file = Buffer.from(parquetWriteBuffer({ schema, columnData, statistics: false }));
  const footer = file.length - 8 - parquetMetadata(file).metadata_length;
  for (let at = footer; (at = file.indexOf('\x15\x0e', at)) >= 0;) file[at + 1] = 6;
  expect((await readNested(file)).values.V).toEqual(['2024-02-29T01:01:01.5']);
});

const MANY = `SELECT i, 'w' || i % 7 AS w, 'u' || i AS u, i / 4 AS f, range(i % 3) AS l FROM range(5000) t(i)`;

test.each(
  ['snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'].flatMap((codec) => [
    [codec, 'V1'],
    [codec, 'V2'],
  ]),
)('%s with the encodings of %s, in several row groups', async (codec, version) => {
  const { values } = await readNested(
    await written(MANY, `COMPRESSION ${codec}, PARQUET_VERSION ${version}, ROW_GROUP_SIZE 2048`),
  );
  const each = (value) => Array.from({ length: 5000 }, (_, i) => value(i));
  const [i, w, u, f] = [each(String), each((n) => `w${n % 7}`), each((n) => `u${n}`), each((n) => String(n / 4))];
  expect(JSON.stringify(values)).toBe(JSON.stringify({ i, w, u, f, l: each((n) => ['0', '1'].slice(0, n % 3)) }));
});

test('small pages of the second kind', async () => {
  const data = Array.from({ length: 300 }, (_, i) => (i % 5 ? i % 3 === 0 : null));
  const columnData = [
    { name: 'B', data, type: 'BOOLEAN' },
    { name: 'S', data: data.map((flag) => flag?.toString()), type: 'STRING' },
  ];
  const { values } = await readNested(
    new Uint8Array(parquetWriteBuffer({ columnData, pageSize: 32, rowGroupSize: 200 })),
  );
  const texts = data.map((flag) => String(flag ?? ''));
  expect(values).toEqual({ B: texts, S: texts });
});

test('a map is a periodic group, and lists go to any depth', async () => {
  const { values, fields } = await readNested(
    await written(`SELECT MAP {'a': 1, 'b': NULL} AS m, [[[1], []], NULL] AS d`),
  );
  expect(values).toEqual({ key: [['a', 'b']], value: [['1', '']], d: [[[['1'], []], []]] });
  expect(fields.key.groups).toEqual([{ name: 'm', periodic: true }]);
});

async function ordersFile(orders, options) {
  writeFileSync(join(folder, 'orders'), orders.map((order) => JSON.stringify(order)).join('\n'));
  const types = `{id: 'INT', tags: 'VARCHAR[]', ship: 'STRUCT(city VARCHAR)', lines: 'STRUCT(qty INT, notes VARCHAR[])[]'}`;
  return written(`FROM read_json('${join(folder, 'orders')}', columns = ${types})`, options);
}

test('any orders read back', async () => {
  const property = fc.asyncProperty(ORDERS, async (orders) => {
    expect((await readNested(await ordersFile(orders))).values).toEqual(fieldsOfOrders(orders));
  });
  await fc.assert(property, { seed: SEED, numRuns: 30 });
});

test('a declared format applies', async () => {
  const spec = { fields: [{ name: 'V', format: { type: 'N', digits: 1, decimals: 2 } }] };
  expect((await readNested(await column('DOUBLE', [0.1]), spec)).values.V).toEqual(['0.10', '']);
  expect((await refusalOf(await column('INT', [1, 10]), spec)).message).toContain('In record 2, V (N1.2) is "10"');
});

test('a damaged column is named, and stops only the reports that use it', async () => {
  const bytes = await written('SELECT 1 AS good, 2 AS bad');
  const start = Number(parquetMetadata(bytes).row_groups[0].columns[1].meta_data.data_page_offset);
  const file = await opened(bytes.fill(0xff, start, start + 8));
  expect((await file.read(['good'])).table.numRows).toBe(1);
  const [{ message }] = await diagnosticsOf(() => file.read(['bad']));
  expect(message).toBe('The data of bad is damaged, in record 1 or after it.');
});

test('a cut-off file and a wrong extension are told apart', async () => {
  expect((await refusalOf((await written('SELECT 1')).subarray(0, 50))).message).toContain('cut off');
  expect((await refusalOf('a,b\n', {}, 'f.parquet')).message).toContain('does not start as a Parquet file');
});

test.each(['uncompressed', 'snappy', 'zstd', 'gzip', 'lz4_raw', 'brotli'])(
  'damage under %s ends in a result or a diagnostic',
  async (codec) => {
    const orders = fc.sample(ORDERS, { seed: SEED, numRuns: 4 }).flat();
    const bytes = await ordersFile(orders, `COMPRESSION ${codec}, PARQUET_VERSION V2`);
    expect(await outcomesOfDamage(bytes, 'f.parquet', 100)).toEqual(expect.arrayContaining(['read', 'bad-data']));
  },
);
