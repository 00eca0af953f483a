import { describe, expect, it } from 'vitest';
import { soundsAlike } from '../../core/descriptors/phonetic.ts';
import { withDescriptors } from '../../core/index.ts';
import { describeFile, openBytes } from '../../datasets/index.ts';
import { diagnosticsOf, json, rows, show } from '../support/run.ts';
import { sqliteFile } from '../support/sqlite.ts';

const BOATS = `YACHT,BASE,BUILT,SOLD,PRICE
PERSEPHONE,Split,2016,2024-03-05,7.5
Sea Breeze,Palma,2020,2025-11-20,120.25
Orion,,2016,,
`;
const boats = (descriptors, more) => ({ F: { csv: BOATS, descriptors, ...more } });
const encoded = (text) => new TextEncoder().encode(text);
const column = async (descriptor, more) =>
  (await rows(boats([{ name: 'X', ...descriptor }], more), { worksheet: show('X') })).flat();

describe('phonetic descriptors', () => {
  it.each([
    ["= 'PERSEFFUNNY'", ['PERSEPHONE']],
    ["= 'brees' OR= 'Oryon'", ['Sea Breeze', 'Orion']],
    ["NE 'PERSEFFUNNY'", ['Sea Breeze', 'Orion']],
  ])('select by %s', async (test, expected) => {
    const files = boats([{ name: 'YACHT-PH', of: 'yacht', phonetic: true }]);
    expect((await rows(files, { selection: `YACHT-PH ${test}`, worksheet: show('YACHT') })).flat()).toEqual(expected);
  });

  it.each([
    ['Müller', 'MUELLER', true],
    ['Bojström', 'boystrom', true],
    ['Łucja', 'Lucja', true],
    ['Šimić', 'Simic', true],
    ['Strauß', 'Strauss', true],
    ["O'Neill", 'Oneal', true],
    ['Mac Donald', 'McDonald', true],
    ['Jon Smyth-Meier', 'Mayer John', true],
    ['Γαλήνη', 'ΓΑΛΗΝΗ', true],
    ['Γαλήνη', 'Чайка', false],
    ['Dock 12', 'Dock 13', false],
    ['John Smith', 'John Brown', false],
    ['Smith', 'Smith Smith', false],
    ['Smith', '-', false],
    ['', 'H', false],
  ])('%s for %s: %s', (value, sought, expected) => expect(soundsAlike(value, sought)).toBe(expected));
});

describe('sub- and superdescriptors', () => {
  it.each([
    [{ of: 'YACHT(2-4)' }, ['ERS', 'ea', 'rio']],
    [{ of: 'BUILT(3-4)' }, ['16', '20', '16']],
    [{ of: 'SOLD(1-6)' }, ['202403', '202511', null]],
    [{ of: ['BASE(1-6)', 'BUILT'] }, ['Split 2016', 'Palma 2020', '      2016']],
    [{ of: ['BUILT', 'SOLD(5-6)'] }, ['201603', '202011', '201600']],
    [{ of: 'SOLD(5-8)', format: 'A' }, ['0305', '1120', null]],
  ])('derives %j', async (descriptor, expected) => expect(await column(descriptor)).toEqual(expected));

  it('selects and sorts, and stays out of a plain list', async () => {
    const files = boats([{ name: 'KEY', of: ['BUILT', 'YACHT(1-2)'] }]);
    const worksheet = [...show('YACHT'), { field: 'KEY', sort: 'S1' }];
    expect((await rows(files, { selection: "KEY = '2016' THRU '2017'", worksheet })).flat()).toEqual([
      'Orion',
      'PERSEPHONE',
    ]);
    expect((await json(files)).fields.map(({ name }) => name)).toEqual(['YACHT', 'BASE', 'BUILT', 'SOLD', 'PRICE']);
  });

  it('warns where the data decides a length, until the format is declared', async () => {
    const codes = async (more) =>
      (await json(boats([{ name: 'X', of: ['YACHT', 'BUILT'] }], more), { worksheet: show('X') })).warnings.map(
        ({ code }) => code,
      );
    expect(await codes()).toEqual(['descriptor-length']);
    expect(await codes({ fields: [{ name: 'YACHT', format: 'A12' }] })).toEqual([]);
  });

  const nested = encoded(
    `[{"ID":"a","TAGS":["x"],"PAY":[{"CUR":"EUR","NET":10,"TIP":[1,2]},{"CUR":"USD","NET":20,"TIP":[]}]},{"ID":"b"}]`,
  );
  const repeating = (of, transaction = { worksheet: show('X') }) =>
    rows({ F: { path: 'f.json', descriptors: [{ name: 'X', of }] } }, transaction, { files: { F: nested } });

  it('repeats with its fields, occurrence by occurrence', async () => {
    expect(await repeating(['ID', 'CUR', 'NET'])).toEqual([[['aEUR10', 'aUSD20']], [[]]]);
    expect(await repeating(['CUR', 'TIP'])).toEqual([[[['EUR1', 'EUR2'], []]], [[]]]);
    expect(await repeating(['CUR', 'NET'], { selection: "X = 'USD20'", worksheet: show('ID') })).toEqual([['a']]);
    expect(await repeating(['CUR', 'NET'], { selection: "X = 'USD10'", worksheet: show('ID') })).toEqual([]);
    expect(await diagnosticsOf(() => repeating(['TAGS', 'CUR']))).toMatchObject([{ code: 'bad-descriptor' }]);
  });

  it('is tested after a database has done its part of the selection', async () => {
    const bytes = await sqliteFile(
      `CREATE TABLE t (name TEXT, n INTEGER); INSERT INTO t VALUES ('Al', 1), ('Alexandra', 2), ('Bo', 1);`,
    );
    const descriptors = [
      { name: 'INITIAL', of: 'name(1-1)' },
      { name: 'BOTH', of: ['name', 'n(1-1)'] },
    ];
    const found = (selection) =>
      rows(
        { F: { path: 'f.sqlite', table: 't', descriptors } },
        { selection, worksheet: show('BOTH') },
        { files: { F: bytes } },
      );
    expect(await found("n = 1 AND INITIAL = 'A'")).toEqual([['Al       1']]);
    expect(await found("n = 1 AND NOT INITIAL = 'A'")).toEqual([['Bo       1']]);
  });
});

it.each([
  [{ of: 'YACT(1-2)' }, 'unknown-field', 'YACHT'],
  [{ of: 'YACHT(0-2)' }, 'bad-descriptor', undefined],
  [{ of: 'YACHT(1:3)' }, 'bad-descriptor', 'YACHT(1-3)'],
  [{ of: 'SOLD(1-9)' }, 'bad-descriptor', undefined],
  [{ of: [] }, 'bad-descriptor', undefined],
  [{ of: 'YACHT(1-5)', format: 'A3' }, 'bad-descriptor', undefined],
  [{ of: 'YACHT(1-2)', format: 'N2' }, 'bad-descriptor', undefined],
  [{ of: ['YACHT', 'BASE'], phonetic: true }, 'bad-descriptor', undefined],
  [{ of: 'BUILT', phonetic: true }, 'type-mismatch', undefined],
  [{ of: 'YACHT', phonetic: true }, 'phonetic-descriptor', undefined],
  [{ of: 'YACHT', exit: 'code' }, 'bad-descriptor', undefined],
  [{ of: 'YACHT', exit: 'code', format: 'A' }, 'no-exits', undefined],
  [{ of: 'YACHT', name: 'base' }, 'duplicate-name', undefined],
])('refuses %j', async (descriptor, code, fix) => {
  const found = await diagnosticsOf(() => column(descriptor));
  expect(found.map((each) => [each.code, each.fix, each.line])).toEqual([[code, fix, 1]]);
});

describe("a DDM's descriptors", () => {
  const line = (name, format, mark = ' ') => `  1 AA ${name.padEnd(33)} ${format}  N ${mark}`;
  const sources = (...parts) => ['*      -------- SOURCE FIELD(S) -------', ...parts.map((part) => `*      ${part}`)];
  const DDM = [
    'DB: 000 FILE: 001  - CREW',
    line('NAME', 'A    8', 'D'),
    line('BORN', 'N  8.0'),
    line('PAY', 'P  5.0'),
    ...[line('BORN-YEAR', 'N  4.0', 'S'), ...sources('BORN(5-8)')],
    ...[line('NAME-PAY', 'A    5', 'S'), ...sources('NAME   (1-3)', 'PAY (2-3)')],
    line('PHONETIC-NAME', 'A    8', 'P'),
    line('SECRET', 'A    8', 'H'),
  ].join('\n');
  const open = (name, text, spec = {}) =>
    openBytes({ name, bytes: encoded(text) }, spec, async () => ({ name: 'CREW.NSD', bytes: encoded(DDM) }));
  const made = ({ fields }) =>
    fields.map(({ name, key, descriptor, derivation }) => [name, descriptor ?? key, derivation]);

  it('are described after the fields, with the bytes of a number counted from the right', async () => {
    expect(made(await describeFile(await open('CREW.NSD', DDM)))).toEqual([
      ['NAME', true, undefined],
      ['BORN', undefined, undefined],
      ['PAY', undefined, undefined],
      ['BORN-YEAR', 'sub', 'BORN(1-4)'],
      ['NAME-PAY', 'super', 'NAME(1-3) + PAY(1-4)'],
      ['PHONETIC-NAME', 'phonetic', 'the sound of NAME'],
      ['SECRET', 'hyper', 'not defined by the DDM'],
    ]);
  });

  it("have values over a CSV file, and give way to the notebook's", async () => {
    const file = await open('crew.csv', 'NAME,BORN,PAY\nMeyer,19800517,12345\n', { ddm: 'CREW.NSD', work: false });
    const { fields, warnings } = await describeFile(
      withDescriptors(file, { descriptors: [{ name: 'born-year', of: 'BORN(3-4)' }] }),
    );
    expect(fields.slice(3).map(({ name, examples, range }) => [name, (examples ?? range)[0]])).toEqual([
      ['NAME-PAY', 'Mey1234'],
      ['PHONETIC-NAME', 'Meyer'],
      ['born-year', '80'],
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(['descriptor-guessed']);
  });

  it('say so if they cannot be derived', async () => {
    const file = withDescriptors(await open('CREW.NSD', DDM), {});
    expect((await diagnosticsOf(() => file.read(['SECRET'])))[0].message).toContain('with its exit');
  });
});

it('lists the groups of a file, and tells two of one name apart', async () => {
  const text = '[{"billing":{"address":{"city":"a"}},"shipping":{"address":{"zip":1}},"pay":[{"net":1}]}]';
  const { groups } = await describeFile(await openBytes({ name: 'f.json', bytes: encoded(text) }, {}, undefined));
  expect(groups.map(({ name, periodic, members }) => [name, periodic, ...members])).toEqual([
    ['billing', false, 'city'],
    ['billing-address', false, 'city'],
    ['shipping', false, 'zip'],
    ['shipping-address', false, 'zip'],
    ['pay', true, 'net'],
  ]);
});
