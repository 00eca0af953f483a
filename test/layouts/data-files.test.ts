import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { tableFromIPC } from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { diagnosticsOf, json, report, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';

const folderWith = scratchFolders();

const KINDS = {
  F: {
    csv: `A,N,P,BIG,I,F,D,T,CLOCK,B
Zoë,-12.50,1234567890.123,-123456789012345678901234567890123456.5,7,1.5e-7,0001-01-01,2024-01-31 17:29:59.5,08:15:00,00FF00FF00
,,,,,,,,,
=b,0.00,-1,1.0,-3,2,2024-02-29,1899-02-01 00:00:00,23:59:59,0102030405
`,
    fields: [
      { name: 'A', format: 'A12' },
      { name: 'P', format: 'P11.3' },
      { name: 'I', format: 'I2' },
      { name: 'CLOCK', format: 'T' },
      { name: 'B', format: 'B5' },
    ],
  },
};
const PATH = { F: { path: 'data' } };
const LISTS = Buffer.from(
  '[{"K":1,"TAG":["a",null,"b"],"FEE":[[1.5,2],[],[3]]},{"K":2,"TAG":[],"FEE":[]},{"K":3,"TAG":["c"],"FEE":[[null]]}]',
);

const bytesOf = async (format, files, transaction, options) =>
  (await report(files, transaction, { ...options, format })).bytes();
const csv = async (...all) => Buffer.from(await bytesOf('csv', ...all)).toString();

/** The rows of a query in which FILE is these bytes. */
async function duck(bytes, sql) {
  const path = join(folderWith(), 'data');
  writeFileSync(path, bytes);
  const connection = await (await DuckDBInstance.create()).connect();
  const reader = await connection.runAndReadAll(sql.replace('FILE', () => `'${path}'`));
  connection.closeSync();
  return { types: reader.columnTypes().map(String), rows: reader.getRowsJson() };
}

describe('Parquet', () => {
  it('has exact types, as DuckDB reads them', async () => {
    const { types, rows } = await duck(await bytesOf('parquet', KINDS), 'FROM read_parquet(FILE)');
    expect(types.join(' ')).toBe(
      'VARCHAR DECIMAL(4,2) DECIMAL(14,3) DECIMAL(37,1) INTEGER DOUBLE DATE TIMESTAMP TIME VARCHAR',
    );
    expect(rows[0].join('|')).toBe(
      'Zoë|-12.50|1234567890.123|-123456789012345678901234567890123456.5|7|1.5e-7|0001-01-01|2024-01-31 17:29:59.5|08:15:00|00FF00FF00',
    );
    expect(rows.at(-1).slice(0, 3)).toEqual(['=b', '0.00', '-1.000']);
  });

  it('has lists within lists', async () => {
    const bytes = await bytesOf('parquet', PATH, {}, { files: { F: LISTS } });
    expect((await duck(bytes, 'SELECT TAG, FEE FROM read_parquet(FILE)')).rows).toEqual([
      [
        ['a', null, 'b'],
        [['1.5', '2.0'], [], ['3.0']],
      ],
      [[], []],
      [['c'], [[null]]],
    ]);
  });

  it('keeps an average of 38 digits a decimal', async () => {
    const files = { F: { csv: 'N\n1\n2\n', fields: [{ name: 'N', format: 'N38' }] } };
    const transaction = { level: 'summary', worksheet: show({ field: 'N', functions: ['AVG'] }) };
    const read = await duck(await bytesOf('parquet', files, transaction), 'FROM read_parquet(FILE)');
    expect(read).toEqual({ types: ['DECIMAL(38,2)'], rows: [['1.50']] });
  });
});

it('Arrow is an IPC file with exact types', async () => {
  const bytes = await bytesOf('arrow', KINDS);
  const table = tableFromIPC(bytes);
  expect(Buffer.from(bytes.subarray(0, 6)).toString()).toBe('ARROW1');
  expect(table.schema.fields.map(({ type }) => String(type)).join(' ')).toBe(
    'Utf8 Decimal[4e+2] Decimal[14e+3] Decimal[37e+1] Int32 Float64 Date32<DAY> Timestamp<MILLISECOND> Time32<MILLISECOND> Utf8',
  );
  const { A, N, T, CLOCK } = table.get(0);
  expect([A, String(N), T, CLOCK]).toEqual(['Zoë', '-1250', Date.parse('2024-01-31T17:29:59.5Z'), 29_700_000]);
});

it('JSON Lines has the records of JSON, one a line, and DuckDB reads it', async () => {
  const bytes = await bytesOf('jsonl', KINDS);
  const lines = Buffer.from(bytes).toString().split('\n');
  expect([lines.pop(), lines.map((line) => JSON.parse(line))]).toEqual(['', (await json(KINDS)).records]);
  const sum = 'SELECT sum(N::DECIMAL(9,2)), max(D)::VARCHAR FROM read_ndjson(FILE)';
  expect((await duck(bytes, sum)).rows).toEqual([['-12.50', '2024-02-29']]);
});

describe.each(['arrow', 'parquet', 'jsonl'])('%s', (format) => {
  const readBack = async (files, transaction, options, fields) => {
    const F = await bytesOf(format, files, transaction, options);
    // JSON has no types, so its reader is told them.
    return json({ F: { path: 'data', ...(format === 'jsonl' && { fields }) } }, {}, { files: { F } });
  };

  it.each([
    ['every kind of value', KINDS, {}],
    ['lists', PATH, { files: { F: LISTS } }],
  ])('gives Fanfold back %s, with the same formats', async (_, files, options) => {
    const { fields, records } = await json(files, {}, options);
    expect(await readBack(files, {}, options, fields)).toMatchObject({ fields, records, warnings: [] });
  });

  it('has every record of a long report', async () => {
    const records = Array.from({ length: 70_000 }, (_, i) => ({
      K: i,
      A: i % 3 ? `t${i}` : null,
      L: [i, 1].slice(i % 3),
    }));
    const read = await readBack(PATH, {}, { files: { F: Buffer.from(JSON.stringify(records)) } }, [
      { name: 'K', format: 'N5' },
      { name: 'L', format: 'N5' },
    ]);
    const expected = records.map(({ K, A, L }) => ({ K: String(K), A, L: L.map(String) }));
    expect(JSON.stringify(read.records) === JSON.stringify(expected)).toBe(true);
  });

  it('has a record for each group of a summary, and printed texts when formatted', async () => {
    const worksheet = show({ field: 'K', sort: 'C1' }, { field: 'N', functions: ['SUM'], mask: "Z,ZZ9^'EUR'" });
    const read = await readBack('K,N\na,700\na,800\nb,1000\n', { level: 'summary', worksheet }, { formatted: true });
    expect(read.records).toEqual([
      { K: 'a', 'N-SUM': '1,500 EUR' },
      { K: 'b', 'N-SUM': '1,000 EUR' },
    ]);
  });

  it('holds nothing of the records that were not selected', async () => {
    const bytes = await bytesOf(format, 'A,B\nopen,1\nsecret,2\n', { selection: 'B = 1' });
    expect(['open', 'secret'].map((text) => Buffer.from(bytes).includes(text))).toEqual([true, false]);
  });
});

describe.each(['arrow', 'parquet'])('%s', (format) => {
  it('keeps its fields without records', async () => {
    const F = await bytesOf(format, KINDS, { selection: 'I = 99' });
    expect(await json(PATH, {}, { files: { F } })).toMatchObject({ fields: (await json(KINDS)).fields, count: 0 });
  });

  it('warns of times of day among dated times', async () => {
    const files = { F: { csv: 'T\n08:00:00\n2024-01-01 09:00:00\n', fields: [{ name: 'T', format: 'T' }] } };
    expect((await report(files, {}, { format })).warnings).toMatchObject([{ code: 'undated-time' }]);
  });
});

describe('CSV', () => {
  const DATA = 'A,N,T\n"a|b",-1.5,08:15:00\nc;d,2.0,09:00:00\n';

  it('takes its delimiter and byte-order mark from the notebook, unless the run gives its own', async () => {
    const options = { csv: { delimiter: 'pipe', bom: true } };
    expect(await csv(DATA, { options })).toBe('\ufeffA|N|T\n"a|b"|-1.5|08:15:00\n"c;d"|2.0|09:00:00\n');
    expect(await csv(DATA, { options }, { delimiter: ':', bom: false })).toBe(
      'A:N:T\na|b:-1.5:"08:15:00"\n"c;d":2.0:"09:00:00"\n',
    );
  });

  it.each(['comma', ';', 'tab', '|'])('is read back with the delimiter %s', async (delimiter) => {
    const F = await bytesOf('csv', DATA, {}, { delimiter, bom: true });
    expect((await json(PATH, {}, { files: { F } })).records).toEqual((await json(DATA)).records);
  });

  it.each(['=', '.', '"', '5', ';;', '\n', '§'])('refuses the delimiter %j', async (delimiter) => {
    const [fault] = await diagnosticsOf(() => csv(DATA, { options: { csv: { delimiter } } }));
    expect(fault).toMatchObject({ code: 'bad-value', path: ['transactions', 0, 'options', 'csv', 'delimiter'] });
    await expect(csv(DATA, {}, { delimiter })).rejects.toThrow(TypeError);
  });

  it('guards full-width formulas and those of a mask, and leaves a negative amount alone', async () => {
    const worksheet = show('A', { field: 'N', mask: '-Z9.99^€' }, { field: 'M', mask: "^'=A1+'9" });
    expect(await csv('A,N,M\n＝1+1,-12.5,1\n', { worksheet }, { formatted: true })).toBe(
      "A,N,M\n'＝1+1,-12.50 €,'=A1+1\n",
    );
  });
});
