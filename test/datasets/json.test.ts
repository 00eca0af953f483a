import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fieldsOfOrders, ORDERS, outcomesOfDamage, readNested, refusalOf, SEED } from './nested-reading.ts';

const lines = (records) => records.map((record) => JSON.stringify(record)).join('\n');
const column = (values) => `[${values.map((value) => `{"V":${value}}`).join(',\n')}]`;
const RECORDS = [
  { a: 1, b: 'Köln' },
  { a: 2, b: 'x' },
];
const TEXT = JSON.stringify(RECORDS);

describe('finding the records', () => {
  test.each([
    ['an array', JSON.stringify(RECORDS, null, '\t')],
    ['lines', `${lines(RECORDS).replace('\n', '\r\n\r\n')}\r\n`],
    ['joined files', RECORDS.map((record) => `\ufeff${JSON.stringify([record])}`).join('')],
    ['pages', JSON.stringify([[RECORDS[0]], [], [RECORDS[1]]])],
    ['a wrapper', `{"result":{"items":${TEXT}}}`],
    ['rows under a header', '[["a","b"],[1,"Köln"],[2,"x"]]'],
    ['rows as lines', '["a","b"]\n[1,"Köln"]\n[2,"x"]'],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16 with the high byte first and no mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['escapes in keys and values', TEXT.replace('ö', '\\u00f6').replace('"a"', '"\\u0061"')],
  ])('%s', async (_, data) => {
    const { values, codes } = await readNested(data);
    expect([values, codes]).toEqual([{ a: ['1', '2'], b: ['Köln', 'x'] }, []]);
  });

  test.each([
    ['{"a":1,"b":[2,3]}', {}, { a: ['1'], b: [['2', '3']] }],
    ['[1, null, 3]', {}, { value: ['1', '', '3'] }],
    ['[[1,"x"],[2]]', {}, { FIELD1: ['1', '2'], FIELD2: ['x', ''] }],
    ['[["x"],["y"]]', { header: false }, { FIELD1: ['x', 'y'] }],
    ['[{"a":1},{},{"b":2,"a":3}]', {}, { a: ['1', '', '3'], b: ['', '', '2'] }],
    ['{"d":[],"n":0}', { table: 'd', fields: [{ name: 'a' }] }, { a: [] }],
    ['{"d":[{"a":1}]}\n{"d":[{"a":2}]}', { table: 'd' }, { a: ['1', '2'] }],
  ])('%s with %j', async (data, spec, values) => {
    expect((await readNested(data, spec)).values).toEqual(values);
  });

  describe('among several arrays', () => {
    const data = '{"n":1,"few":[{"a":1}],"in":{"many":[{"b":1},{"b":2}]},"grid":[[1],[2],[3]]}';

    test('the longest of objects is taken, and the rest is named', async () => {
      const { values, detected, choices, warnings } = await readNested(data);
      expect([values, detected.table]).toEqual([{ b: ['1', '2'] }, 'in.many']);
      expect(choices).toEqual({ table: ['few', 'in.many', 'grid', '.'] });
      expect(warnings).toMatchObject([
        { code: 'table-guessed', message: expect.stringMatching(/n, few and grid. Set table/) },
      ]);
    });

    test('table chooses', async () => {
      expect(await readNested(data, { table: 'few' })).toMatchObject({ names: ['a'], codes: [] });
      expect((await readNested(data, { table: '.' })).values).toMatchObject({ n: ['1'], b: [['1', '2']] });
      expect(await refusalOf(data, { table: 'fev' })).toMatchObject({ code: 'unknown-table', fix: 'few' });
    });

    test('a file of lines with only one is still one record', async () => {
      expect((await readNested(data, {}, 'day.jsonl')).values.n).toEqual(['1']);
    });
  });

  test('a CSV whose first name is in brackets is no JSON', async () => {
    expect((await readNested('[id],b\n1,2\n')).detected.type).toBe('csv');
  });
});

describe('values', () => {
  test.each([
    [['12345678901234567891', '-0.10'], 'N20.2', ['12345678901234567891.00', '-0.10']],
    [['-0', '-12.5', '0.250', 'null'], 'N2.3', ['0.000', '-12.500', '0.250', '']],
    [['1', '"-"'], 'N1', ['1', '']],
    [['1e-7', '2.5'], 'F8', ['1e-7', '2.5']],
    [['1E2', '9007199254740993'], 'N16', ['100', '9007199254740993']],
    [
      ['100000000000000000000', '0.0000012345678901234567'],
      'F8',
      ['100000000000000000000', '0.0000012345678901234567'],
    ],
    [['1'.repeat(40)], 'A40', ['1'.repeat(40)]],
    [['1.234', 'NaN', '"N/A"', '""'], 'N1.3', ['1.234', '', '', '']],
    [['"1"', '"2.50"'], 'A4', ['1', '2.50']],
    [['"NA"', 'null'], 'A2', ['NA', '']],
    [['1', '"x"', 'true'], 'A4', ['1', 'x', 'true']],
    [['"2024-02-29"', '""'], 'D', ['2024-02-29', '']],
    [['"2024-02-29T10:00:00.000Z"'], 'T', ['2024-02-29T10:00:00']],
    [['"2024-02-29"', '"2024-02-30"'], 'A10', ['2024-02-29', '2024-02-30']],
    [['"25.03.2024"', '"2024/03/25"'], 'A10', ['25.03.2024', '2024/03/25']],
  ])('%j are %s', async (written, format, values) => {
    expect(await readNested(column(written))).toMatchObject({ formats: { V: format }, values: { V: values } });
  });

  test('a declared format reads strings, and a decimal comma leaves numbers as they are', async () => {
    const spec = { decimal: ',', fields: [{ name: 'V', format: { type: 'N', digits: 4, decimals: 3 } }] };
    expect((await readNested(column(['"1.234,5"', '1.234']), spec)).values.V).toEqual(['1234.500', '1.234']);
    expect((await readNested(column(['1.234']), spec)).values.V).toEqual(['1.234']);
  });

  test('an occurrence that breaks its format names its record and line', async () => {
    const spec = { fields: [{ name: 'V', format: { type: 'I', bytes: 1 } }] };
    const { message, line } = await refusalOf(column(['[1,2,3]', '[]', '[4,"x"]']), spec);
    expect([message, line]).toEqual(['In record 3, V (I1) is "x", which is not a number.', 3]);
  });

  test('a repeated key is pointed out', async () => {
    expect(await readNested('[{"a":1,"a":2}]')).toMatchObject({ values: { a: ['2'] }, codes: ['repeated-key'] });
  });
});

describe('nesting', () => {
  test('a leaf keeps its name unless another has it', async () => {
    const { names, fields } = await readNested(
      lines([{ id: 1, bill: { city: 'a', zip: 'b' }, ships: [{ City: 'c', id: 2 }] }, {}]),
    );
    expect(names).toEqual(['id', 'bill-city', 'zip', 'ships-City', 'ships-id']);
    expect(fields.zip).toMatchObject({ dimensions: undefined, groups: [{ name: 'bill', periodic: false }] });
    expect(fields['ships-id']).toMatchObject({ dimensions: 1, groups: [{ name: 'ships', periodic: true }] });
  });

  test.each([
    [['1', '[2,3]', 'null'], { V: [['1'], ['2', '3'], []] }],
    [['{"a":1}', '[{"b":2},{"a":3}]'], { a: [['1'], ['', '3']], b: [[''], ['2', '']] }],
    [['"x"', '{"a":1}'], { V: ['x', ''], a: ['', '1'] }],
    [['[1,[[2],3]]'], { V: [[[['1']], [['2'], ['3']]]] }],
    [['[]', '{}'], { V: [[], ['']] }],
  ])('%j', async (written, values) => {
    expect((await readNested(column(written))).values).toEqual(values);
  });

  test('any orders read back', async () => {
    const property = fc.asyncProperty(ORDERS, fc.boolean(), async (orders, asLines) => {
      const text = asLines ? lines(orders) : JSON.stringify(orders, (_, value) => value ?? undefined, 1);
      expect((await readNested(text, { table: '.' })).values).toEqual(fieldsOfOrders(orders));
    });
    await fc.assert(property, { seed: SEED, numRuns: 60 });
  });
});

describe('bad input', () => {
  test('a file cut anywhere names its last line', async () => {
    const text = '[\n{"a":-1.5e3,"b":"x\\n","c":[true,null]}\n]';
    for (let end = 3; end < text.length - 1; end++)
      expect(await refusalOf(text.slice(0, end), {}, 'f.json')).toMatchObject({
        line: 2,
        message: expect.stringContaining('cut off'),
      });
  });

  test.each([
    ['[{"a":1},\n]', 'Remove the comma'],
    ['{"a":1}\n{a:2}', 'a key in double quotes'],
    ['{"a":1}\n{"a":"x\n{"a":3}', 'a closing quote'],
    ['[\n{"a":"C:\\data"}]', 'backslash'],
    ['{"a":1}\nTotal: 1', 'a record'],
    ['{"a":1}\n// end', 'no comments'],
    ['[\n{"a":-Infinity}]', 'no Infinity'],
  ])('%j', async (text, part) => {
    expect(await refusalOf(text)).toMatchObject({ file: 'data', line: 2, message: expect.stringContaining(part) });
  });

  test.each(['', '[]', '{}'])('%j has no fields', async (text) => {
    expect((await refusalOf(text, {}, 'f.json')).code).toBe('empty-file');
  });

  test('depth and fields have limits', async () => {
    expect((await refusalOf('{"a":'.repeat(100_000))).message).toContain('limit of 64 levels');
    const wide = Object.fromEntries(Array.from({ length: 20_001 }, (_, i) => [`k${i}`, 1]));
    expect((await refusalOf(JSON.stringify(wide))).message).toContain('limit of 20,000');
  });

  test('damage ends in a result or a diagnostic', async () => {
    const text = `{"n":1e3,"d":${JSON.stringify(fc.sample(ORDERS, { seed: SEED, numRuns: 2 }).flat())}}`;
    expect(await outcomesOfDamage(Buffer.from(text), 'f.json')).toEqual(expect.arrayContaining(['read', 'bad-data']));
  });
});
