// What neither the samples nor the random transactions reach. The engine says what is right.
import { beforeAll, expect, test } from 'vitest';
import { notebookText, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SHOP, sqliteFile } from '../support/sqlite.ts';
import { compared, consumer } from './programs.ts';

const scratch = scratchFolders();
const TEAM = [
  {
    ID: 1,
    NAME: 'Ann',
    CODES: ['ab1', 'b22'],
    JOBS: [
      { PAY: 10.5, TIPS: [1, 2] },
      { PAY: null, TIPS: [] },
      { PAY: 4, TIPS: [3] },
    ],
  },
  { ID: 2, NAME: 'Bo', CODES: [], JOBS: [] },
  { ID: 3, NAME: 'Ann', CODES: ['c30', 'ab1', ''], JOBS: [{ PAY: 7, TIPS: [0, 5, 6] }] },
];
const directory = scratch({
  'team.json': JSON.stringify(TEAM),
  'shop.sqlite': await sqliteFile(SHOP),
  'orders.dat': 'AB0125\nCD0300\n',
  'orders.cpy': '01 R.\n  05 ORDER-KEY PIC X(2).\n  05 QTY PIC 9(3)V9.\n',
  'exits/add.mjs': 'export default (p) => { p[1] = Number(p[1]) + Number(p[0]); };',
  'exits/at-least.mjs': 'export default (p) => { p[0] = 2; };',
  'exits/odd.mjs': "export default async ([id]) => (id % 2 ? undefined : 'reject');",
  'exits/second.mjs': "export default (p, { number }) => (number === 2 ? 'stop' : undefined);",
  'exits/halt.mjs': "export default () => 'stop';",
  'exits/quiet.mjs': 'export default () => {};',
  'exits/wrong.mjs': "export default (p) => { p[0] = 'many'; };",
  'exits/share.mjs': `let total = 0;
    export default (p, { place, number }) => {
      if (place === 'after-sort') p[1] = total;
      else total = (number > 1 ? total : 0) + Number(p[0]);
    };`,
});

const ALL = ['CNT', 'SUM', 'TOT', 'AVG', 'MIN', 'MAX', 'NCNT', 'NAVG', 'NMIN', 'OLD'];
const SALES = 'ID,TOWN,NET\n1,Örebro,1.50\n2,Zug,\n3,aarau,0\n4,Zug,70.25\n5,,3\n6,Örebro,-2\n';
const ITEMS = 'SALE,ITEM\n1,a\n1,b\n4,c\n4,a\n4,a\n6,b\n';
const TIMES = 'DAY,AT,CLOCK\n2024-02-28,2024-03-01 08:00:00,23:30:00\n,2023-12-31 23:59:59,\n2025-01-01,,01:00:00\n';
const team = { path: 'team.json' };
const user = (define, ...names) => names.map((field) => ({ field, define }));
const declared = (csv, formats) => ({
  csv,
  fields: Object.entries(formats).map(([name, format]) => ({ name, format })),
});
const one = (files, transaction, more = {}) => ({ text: notebookText(files, transaction), ...more });
const several = (files, ...transactions) => ({ text: JSON.stringify({ fanfold: 1, files, transactions }) });
const exit = (name, place, ...parameters) => ({ name, place, parameters });

/** Were any of it to become code, the program would not compile, or would end with this status. */
const HOSTILE = 'x */ process.exit(9); \'"`${1}\\ \u2028 throw 1 //\u202e';
const NAMES = [
  '__proto__',
  'constructor',
  'class',
  'row',
  'date',
  'Decimal',
  'sum',
  'a-b',
  'A B',
  '1st',
  '€',
  '名前',
  '𠮷',
  'await',
  HOSTILE,
];
const quotedName = (name) => `"${name.replaceAll('"', '""')}"`;

const CASES = {
  'dates and times': one(TIMES, {
    worksheet: show(
      'DAY',
      { field: 'AT', sort: 'C1', breakOn: 'day', functions: ['MIN', 'OLD'] },
      ...user('D', 'D1', 'D2', 'D3'),
      ...user('T', 'T1', 'T2', 'T3'),
      ...user('N14.1', 'N1', 'N2', 'N3'),
      ...user('A', 'SAID'),
    ),
    calculation: `D1 = 30 + DAY - 1
      D2 = AT
      D3 = (DAY - D'2020-01-01') + (700000 + (DAY - D1) * 1)  + D'0001-01-01'
      T1 = DAY + CLOCK
      T2 = CLOCK + T'01:00:00'
      T3 = 36000
      N1 = (AT - DAY) / 36000
      N2 = ABS(D1 - DAY) * 1.5
      N3 = DAY
      SAID = DAY | ' ' | AT | ' ' | (DAY + 1)`,
    logic: "IF AT > T'12:00' OR DAY = E'2024-02-28 00:00:00' THEN N2 = N2 + 100\nIF DAY - D1 = EMPTY THEN D2 = EMPTY",
    options: { dates: 'dmy' },
  }),
  floats: one(
    { F: declared('X,Y\n0.1,2\n,3\n1E3,0\n0.2,-7\n', { X: 'F8' }) },
    {
      worksheet: show(
        { field: 'X', functions: ALL },
        { field: 'SMALL', define: 'F4', functions: ['SUM'] },
        { field: 'RATE', define: 'F8', default: '0.29' },
        ...user('N9.4', 'MIXED', 'SHARE'),
        ...user('A', 'SAID'),
      ),
      calculation: `SMALL = X / Y
      ROUNDED MIXED = SQRT(Y) + EXP(1) * LOG(2) - SIN(X) + COS(Y) * TAN(1) + ATN(X) + FRAC(X) + INT(-X) + SGN(X) + RATE
      SHARE = PERCENT(X)
      SAID = X | ' ' | (Y / 3) | ' ' | (Y / 8) | ' ' | (Y * 2.50) | ' ' | VAL('1.50') | ' ' | 1E60`,
    },
  ),
  'binary values': one(
    {
      F: declared('K,N\n00000000FF,1\n0A00000000,2\n,3\n', { K: 'B5', N: 'I2' }),
      G: declared('L,SAID\n0000000000FF,found\n', { L: 'B6' }),
    },
    {
      lookups: [{ file: 'G', from: 'K', to: 'L' }],
      worksheet: show(
        { field: 'K', sort: 'SD1', functions: ['MAX'] },
        'SAID',
        { field: 'N', mask: 'HH', functions: ['SUM', 'AVG'] },
        ...user('B6', 'COPY'),
      ),
      logic: "IF K = H'01' THRU H'0100' THEN COPY = K ELSE COPY = H'AB'",
    },
  ),
  'tests of one text, again and again': one(SALES, {
    selection: "TOWN = 'Zug'",
    worksheet: show('ID', ...user('A3', 'KIND'), { field: 'FIXED', define: 'A3', default: 'a' }),
    calculation: "KIND = 'a'",
    logic: `IF TOWN = 'Bern' OR TOWN = EMPTY OR KIND = 'b' OR FIXED = 'c' OR 'x' = 'y' THEN REJECT
      IF TOWN ST 'Zug ' AND TOWN | '!' = SCAN 'g!' AND TOWN ST KIND | ' ' OR TOWN = MASK '.u' THEN KIND = TOWN | TOWN`,
  }),
  ...Object.fromEntries(
    ['sv', 'ebcdic', 'codepoint'].map((collation) => [
      `the collation ${collation}`,
      one(SALES, {
        selection: "TOWN < 'ö'",
        worksheet: show({ field: 'TOWN', sort: 'S1', functions: ['MIN', 'MAX'] }),
        options: { collation },
      }),
    ]),
  ),
  'system variables, masks and options': one(SALES, {
    selection: "*DATX > D'2020-01-01'",
    worksheet: show(
      '*PAGE-NUMBER',
      '*PROGRAM',
      '*DATG',
      '*TIMN',
      '*LANGUAGE',
      { field: '*DATX', mask: 'N(9) DD L(3)' },
      { field: 'NET', mask: 'Z9.9-', functions: ['SUM'] },
      { field: 'ID', decimals: 1, sign: false },
      { field: '*SELECTION', seq: 'T1' },
    ),
    options: { language: 'de', decimal: ',', pageSize: 12, lineSize: 120 },
  }),
  'a summary with fields that do not print': one(SALES, {
    level: 'summary',
    worksheet: [
      { field: 'TOWN', seq: 1, sort: 'C2', breakOn: 1 },
      { field: 'ID', sort: 'SD3' },
      { field: 'NET', sort: 'C4', breakOn: 2, functions: { 2: ALL, grand: ['TOT'] } },
    ],
  }),
  'a column without a value': one('ID,NOTHING\n1,\n2,\n', {
    worksheet: show('ID', { field: 'NOTHING', functions: ALL }),
    logic: 'IF NOTHING > 1 THEN REJECT',
  }),
  legacy: one(
    { F: SALES, T: team },
    {
      lookups: [{ file: 'T', from: 'F.ID', to: 'T.ID' }],
      worksheet: show(
        { field: 'TOWN', sort: 'C1' },
        { field: 'NET', functions: ALL },
        { field: 'PAY', functions: ['AVG'] },
        { field: 'TIPS', occurrences: '*,2' },
        ...user('N5.1', 'SO-FAR'),
        ...user('A', 'SAID'),
      ),
      calculation: "SO-FAR = SO-FAR + NET + PAY(2)\nSAID = 'is ' | NET | PAY(9)",
      options: { legacy: true },
    },
  ),
  'the outer loop': one(
    { F: SALES, I: ITEMS },
    {
      link: { file: 'I', from: 'ID', to: 'SALE' },
      worksheet: show({ field: 'ITEM', sort: 'C1', functions: ['CNT'] }, { field: 'NET', functions: ALL }),
      options: { outerLoop: true },
    },
  ),
  'the outer loop over occurrences': one(
    { T: team, I: ITEMS },
    {
      lookups: [{ file: 'I', from: 'ID', to: 'SALE', many: true }],
      worksheet: show(
        { field: 'ID', sort: 'C1', functions: ALL },
        { field: 'PAY', functions: ALL },
        { field: 'TIPS', functions: ALL },
      ),
      options: { outerLoop: true, flatten: 'before' },
    },
  ),
  'choices of occurrences, and their subfields': one(
    { T: team },
    {
      selection: "DIGITS = '22' OR= '30' OR CODES = EMPTY",
      worksheet: show(
        { field: 'PAY', occurrences: '2:3', functions: ALL },
        { field: 'TIPS(*,2)' },
        { field: 'TIPS(1,2:*)', direction: 'across' },
        { field: 'DIGITS', define: 'A2', of: 'CODES', offset: 1 },
        { field: 'SHARES', define: 'N3.1', occurrences: 3 },
        { field: 'GRID', define: 'N2', occurrences: '3,3', functions: ['OLD', 'SUM'] },
      ),
      calculation: 'SHARES(*) = PERCENT(PAY(*))\nSHARES(2:3) = SHARES(1:2)\nGRID(*,*) = TIPS(*,*)\nPAY(5) = 1',
    },
  ),
  'keys that repeat, prefixes and positions': one(
    { T: team, P: 'CODE,SAID\nab1,one\nb22x,two\nab10,three\n', U: team, N: 'NUMBER,WORD\n2,two\n3,three\n' },
    {
      link: { file: 'P', from: 'T.CODES', to: 'CODE', prefix: true },
      lookups: [
        { file: 'U', from: 'CODE', to: 'CODES', many: true },
        { file: 'N', from: 'CODE', to: 'NUMBER', positions: [3, 3] },
      ],
      worksheet: show('T.ID', 'SAID', 'U.ID', 'WORD'),
    },
  ),
  'a chain with two ways to one transaction': {
    ...several(
      { F: { csv: SALES } },
      {
        name: 'SOME',
        file: 'F',
        selection: 'ID >= FIRST',
        worksheet: [
          ...show('ID', 'TOWN', '*PAGE-NUMBER', { field: 'NET', mask: '9.99-' }),
          { field: 'FIRST', define: 'N1', input: true },
        ],
        logic: 'IF NET > 9 THEN NET = 9',
      },
      {
        name: 'TOWNS',
        file: 'SOME',
        level: 'summary',
        worksheet: [
          { field: 'TOWN', sort: 'C1', breakOn: 3 },
          { field: 'NET', functions: ALL },
        ],
      },
      { name: 'WHOLE', file: 'SOME', level: 'summary', worksheet: [{ field: 'ID', functions: ['MIN', 'CNT'] }] },
      {
        name: 'BOTH',
        file: 'TOWNS',
        lookups: [{ file: 'WHOLE', from: 'FIRST', to: 'ID-MIN' }],
        worksheet: [
          ...show('TOWN', 'ID-CNT', ...ALL.map((name) => `NET-${name}`)),
          { field: 'FIRST', define: 'N1', input: true },
        ],
        options: { limit: 4, lineSize: 200 },
      },
    ),
    inputs: { first: 2 },
  },
  'exits at every place': one(SALES, {
    selection: 'ID >= LEAST',
    worksheet: [
      ...show(
        { field: 'ID', sort: 'SD1' },
        'NET',
        { field: 'SO-FAR', define: 'N5', carry: true },
        ...user('N5', 'WHOLE', 'LEAST'),
      ),
    ].map((row) => (row.field === 'LEAST' ? { ...row, input: true, default: '2' } : row)),
    exits: [
      exit('quiet', 1),
      exit('at-least', 2, 'LEAST'),
      exit('add', 3, 'ID', 'NET'),
      exit('add', 4, 'ID', 'SO-FAR'),
      exit('share', 5, 'ID'),
      exit('share', 6, 'ID', 'WHOLE'),
      exit('odd', 7, 'ID'),
      exit('quiet', 8, '*DATX'),
      exit('second', 9),
      exit('quiet', 10, 'SO-FAR', 'LEAST'),
    ],
  }),
  'an exit that stops the reading': one(
    { F: SALES, I: ITEMS },
    { link: { file: 'I', from: 'ID', to: 'SALE' }, exits: [exit('second', 4)] },
  ),
  'tables of a database': one(
    { SALE: { path: 'shop.sqlite', table: 'sale' }, CUSTOMER: { path: 'shop.sqlite', table: 'customer' } },
    {
      lookups: [{ file: 'CUSTOMER', from: 'customer', to: 'id' }],
      selection: 'amount > 0.1',
      worksheet: show('name', 'day', { field: 'amount', functions: ['SUM'] }),
    },
  ),
  'SQL with an input': one(
    { SHOP: { path: 'shop.sqlite' } },
    {
      sql: "SELECT day, amount * 2 AS twice, '*/' AS said\nFROM sale WHERE day >= :SINCE",
      worksheet: [...show('day', 'twice', 'said'), { field: 'SINCE', define: 'D', input: true, default: '2024-01-01' }],
    },
    { inputs: { SINCE: '2024-02-01' } },
  ),
  'fixed records': one({ F: { path: 'orders.dat', copybook: 'orders.cpy', records: 'lines' } }, {}),
  'names and texts that look like code': {
    text: JSON.stringify({
      fanfold: 1,
      title: `@ts-expect-error\n${HOSTILE}`,
      files: {
        [HOSTILE]: {
          csv: `${NAMES.map(quotedName).join(',')}\n${NAMES.map((_, i) => i).join(',')}\n`,
          description: HOSTILE,
          fields: [{ name: 'row', description: `${HOSTILE}\n@ts-expect-error` }],
        },
        rows: { csv: 'Row,main\n3,x\n' },
      },
      transactions: [
        {
          name: 'function */',
          note: `${HOSTILE}\r@ts-expect-error`,
          file: HOSTILE,
          lookups: [{ file: 'rows', from: 'row', to: 'Row' }],
          selection: `${quotedName('__proto__')} = 0 /* ${HOSTILE.replace('\u2028', '')}`,
          worksheet: show(
            ...NAMES.map((field, i) => ({
              field,
              heading: HOSTILE.slice(i, i + 4),
              functions: ['SUM'],
              ...(i < 7 && { sort: `C${i + 1}` }),
            })),
            'main',
            ...user('A', 'new', 'report', 'toString', 'run', 'Report 2'),
            { field: 'let', define: 'A', input: true, default: HOSTILE },
          ),
          calculation: `new = '${HOSTILE.replace("'", "''").replace('\u2028', '')}'\nreport = let\ntoString = new\nrun = toString\nclass = constructor`,
          options: { lineSize: 1000 },
        },
      ],
    }),
  },
};

const FAULTS = {
  overflow: one(SALES, { worksheet: show(...user('N1', 'SMALL')), calculation: 'SMALL = NET' }),
  'not-a-number': one(SALES, { worksheet: show(...user('N1', 'N')), calculation: 'N = VAL(TOWN)' }),
  'out-of-range': one(SALES, { worksheet: show(...user('F8', 'N')), calculation: 'N = LOG(NET)' }),
  'bad-subfield': one(SALES, { worksheet: show({ field: 'PART', define: 'N1', of: 'TOWN' }) }),
  'missing-input': one(SALES, { worksheet: show({ field: 'GIVEN', define: 'N1', input: true }) }),
  'exit-result': one(SALES, { exits: [exit('wrong', 4, 'ID')] }),
};

const NO_RECORD = one(SALES, {
  worksheet: show({ field: 'TOWN', sort: 'C1' }, { field: 'NET', functions: ALL }),
  exits: [exit('halt', 1)],
});

const all = [...Object.values(CASES), ...Object.values(FAULTS), NO_RECORD];
let found;
beforeAll(async () => {
  const cases = all.map((each) => ({ ...each, directory, exits: `${directory}/exits` }));
  found = await compared(consumer(scratch()), cases);
}, 300_000);
const outcomeOf = (each) => found.outcomes[all.indexOf(each)];

test('every program passes a strict compiler', () => {
  expect(found.complaints).toBe('');
});

test.each(Object.entries(CASES))('a program agrees with the engine on %s', (_, each) => {
  const { program, engine, source } = outcomeOf(each);
  expect(engine.fault).toBeUndefined();
  expect(engine.figures.count).toBeGreaterThan(0);
  expect(program, source).toEqual(engine);
});

test.each(Object.entries(FAULTS))('a program ends with %s, as the engine does', (fault, each) => {
  expect(outcomeOf(each)).toMatchObject({ engine: { fault }, program: { fault } });
});

test('a report without a record still has its totals', () => {
  const { program, engine } = outcomeOf(NO_RECORD);
  expect(engine.figures.count).toBe(0);
  expect(program).toEqual(engine);
});

test('no character in a program ends a line or turns the text unseen', () => {
  expect(outcomeOf(CASES['names and texts that look like code']).source).not.toMatch(/[\r\u2028\u2029\u202e]/);
});
