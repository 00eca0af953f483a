import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkNotebook, parseNotebook } from '../../server/index.ts';
import { diagnosticsOf, json, notebookText, rows, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SHOP, sqliteFile } from '../support/sqlite.ts';
import { FOUR, SOUND } from './exit-modules.ts';

const scratch = scratchFolders();
const TEXT = { field: 'TEXT', define: 'A' };
const at = (place, ...parameters) => ({ name: 'own', place, parameters });
/** Options for a folder with the one exit `own`, whose function has this body. */
const own = (body, top = '') => ({
  exits: scratch({ 'own.js': `${top}\nexport default async function (values, call) {\n${body}\n}` }),
});
const faultOf = async (...run) => (await diagnosticsOf(() => rows(...run)))[0];

describe('the ten places', () => {
  test('are passed in order, each with the records and values of its stage', async () => {
    const log = join(scratch(), 'log');
    const options = own(
      `seen.push([call.place, ...values].join(' '));
      if (call.place === 'end') writeFileSync(${JSON.stringify(log)}, seen.join('\\n'));`,
      `import { writeFileSync } from 'node:fs'; const seen = [];`,
    );
    const transaction = {
      link: { file: 'L', from: 'KEY', to: 'KEY' },
      lookups: [{ file: 'U', from: 'KEY', to: 'KEY' }],
      selection: 'QTY > 1',
      worksheet: show({ field: 'KEY', sort: 'SD1' }, { field: 'TWICE', define: 'N2' }),
      calculation: 'TWICE = QTY * 2',
      logic: 'IF QTY = 3 THEN REJECT',
      options: { top: 1 },
      exits: [
        at(10, 'TWICE', '*PROGRAM'),
        ...[9, 8, 7, 6].map((place) => at(place, 'KEY')),
        at(5, 'KEY', 'TWICE', 'NAME'),
        at(4, 'KEY', 'TWICE', 'LINE'),
        at(3, 'KEY'),
        at(2, 'TWICE'),
        at(1),
      ],
    };
    const files = { F: FOUR, L: 'KEY,LINE\na,1\nb,2\nc,3\nd,4\n', U: 'KEY,NAME\nb,Bea\n' };
    expect(await rows(files, transaction, options)).toEqual([['d', '8']]);
    expect(readFileSync(log, 'utf8').split('\n')).toEqual([
      ...['start', 'before-read 0', 'before-link a', 'before-link b', 'before-link c', 'before-link d'],
      ...['before-calculation b 0 2', 'before-calculation c 0 3', 'before-calculation d 0 4'],
      ...['before-sort b 4 Bea', 'before-sort d 8 ', 'after-sort d', 'after-sort b'],
      ...['before-write d', 'before-output d', 'after-output d', 'end 8 REPORT'],
    ]);
  });

  test('before-read sets an input for the selection, and before-link a key for the link', async () => {
    const transaction = {
      link: { file: 'L', from: 'KEY', to: 'CODE' },
      selection: 'QTY >= LEAST',
      worksheet: show('KEY', 'NAME', { field: 'LEAST', define: 'N1', input: true, default: 1 }),
      exits: [at('before-read', 'LEAST'), at('before-link', 'KEY')],
    };
    const options = own(`values[0] = call.place === 'before-read' ? 3 : values[0].toUpperCase();`);
    expect(await rows({ F: FOUR, L: 'CODE,NAME\nA,Ann\nD,Dan\n' }, transaction, options)).toEqual([['D', 'Dan', '3']]);
  });

  test('the sort and the totals see what an exit did', async () => {
    const worksheet = show({ field: 'QTY', sort: 'S1', functions: ['SUM'] });
    const options = own(`if (values[0] === '2') return 'reject'; values[0] = 100 - values[0];`);
    const { records, breaks } = await json(FOUR, { worksheet, exits: [at(5, 'QTY')] }, options);
    expect([records.map(({ QTY }) => QTY), breaks[0].values.QTY.SUM]).toEqual([['96', '97', '99'], '292']);
  });

  test.each([
    [1, 'stop', ''],
    [2, 'stop', ''],
    [3, 'reject', 'abd'],
    [4, 'stop', 'ab'],
    [8, 'reject', 'abd'],
    [8, 'stop', 'ab'],
    [9, 'stop', 'abc'],
  ])('at %i, %s leaves "%s"', async (place, verdict, left) => {
    const options = own(`if (call.number === ${place < 3 ? 1 : 3}) return '${verdict}';`);
    expect((await rows(FOUR, { worksheet: show('KEY'), exits: [at(place)] }, options)).join('')).toBe(left);
  });

  test.each([
    [2, 'reject', 'there is no record yet'],
    [9, 'reject', 'the record is in the report by then'],
    [10, 'stop', 'the report is complete by then'],
  ])('at %i, %s is refused', async (place, verdict, why) => {
    const fault = await faultOf(FOUR, { exits: [at(place)] }, own(`return '${verdict}';`));
    expect(fault).toMatchObject({ code: 'exit-result', message: expect.stringContaining(why) });
  });
});

describe('values', () => {
  const EXAMPLES = [
    ['A5', 'Åsa', 'Åsa'],
    ['N30.8', '123456789012345678901234567890.5', '123456789012345678901234567890.50000000'],
    ['P3.2', '-0.1', '-0.10'],
    ['I4', '-7', -7],
    ['F8', '0.1', 0.1],
    ['B6', 'c1c2', '00000000C1C2'],
    ['D', '2024-02-29', '2024-02-29'],
    ['T', '2024-02-29 17:29:59.5', '2024-02-29T17:29:59.5'],
    ['T', '17:29:59', '17:29:59'],
    ['N1', '', null],
  ];

  test('of every format arrive exactly, and go back unchanged', async () => {
    const names = (letter) => EXAMPLES.map((_, i) => letter + i);
    const file = {
      csv: `${names('IN').join()}\n${EXAMPLES.map(([, text]) => text).join()}\n`,
      fields: EXAMPLES.map(([format], i) => ({ name: `IN${i}`, format })),
    };
    const worksheet = show(TEXT, ...EXAMPLES.map(([define], i) => ({ field: `OUT${i}`, define })));
    const options = own(
      `const given = values.slice(1, 11); values.splice(11, 10, ...given); values[0] = JSON.stringify(given);`,
    );
    const exits = [at(5, 'TEXT', ...names('IN'), ...names('OUT'))];
    const [[seen, ...copies]] = await rows({ F: file }, { worksheet, exits }, options);
    const expected = EXAMPLES.map(([, , value]) => value);
    expect([JSON.parse(seen), copies]).toEqual([expected, expected]);
  });

  test('an inferred length is no limit, and a bigint keeps its digits', async () => {
    const options = own(`values[0] += ' and more'; values[1] = 2n ** 70n;`);
    const [first] = await rows(FOUR, { worksheet: show('KEY', 'PRICE'), exits: [at(5, 'KEY', 'PRICE')] }, options);
    expect(first).toEqual(['a and more', '1180591620717411303424.00']);
  });

  test.each([
    ['N3.2', '0.1 + 0.2', 'gave OUT 0.30000000000000004, which has more decimals than N3.2'],
    ['N3.2', `'1000'`, 'gave OUT "1000", which does not fit N3.2'],
    ['N30', '2 ** 60', 'too large to be exact'],
    ['N3', 'NaN', 'gave OUT NaN'],
    ['A2', `'abc'`, 'is longer than A2'],
    ['A2', 'undefined', 'gave OUT undefined'],
    ['A2', `['a']`, 'gave OUT a list'],
    ['D', 'new Date()', 'gave OUT a Date. Give ISO text'],
    ['D', `'2023-02-29'`, 'is not a date'],
    ['T', `'2024-01-01T10:00:00+02:00'`, 'has no time zone'],
  ])('%s refuses %s', async (define, given, problem) => {
    const transaction = { worksheet: show({ field: 'OUT', define }), exits: [at(5, 'OUT')] };
    const { code, message } = await faultOf(FOUR, transaction, own(`if (call.number === 2) values[0] = ${given};`));
    expect([code, message]).toEqual([
      'exit-result',
      expect.stringMatching(/^In record 2 of F, the exit own at before-sort /),
    ]);
    expect(message).toContain(problem);
  });

  test.each([
    ['return values[0]', 'returned "a"'],
    ['values[1] = 1', 'left 2 parameters'],
  ])('%s is refused, not ignored', async (body, problem) => {
    expect((await faultOf(FOUR, { exits: [at(5, 'KEY')] }, own(body))).message).toContain(problem);
  });

  test.each([
    [5, 'PART', 'a subfield of KEY'],
    [5, '*USER', 'a system variable'],
    [9, 'KEY', 'settled by then'],
  ])('at %i, %s can only be read', async (place, field, why) => {
    const transaction = { worksheet: show({ field: 'PART', define: 'A1', of: 'KEY' }), exits: [at(place, field)] };
    const fault = await faultOf(FOUR, transaction, own(`values[0] = call.fields[0].writable ? values[0] : 'z';`));
    expect(fault).toMatchObject({ code: 'read-only', path: ['transactions', 0, 'exits', 0, 'parameters', 0] });
    expect(fault.message).toContain(why);
  });

  test('an input that the SQL has used cannot be set afterwards', async () => {
    const transaction = {
      sql: 'SELECT id FROM sale WHERE id >= :LEAST',
      worksheet: [{ field: 'LEAST', define: 'N1', input: true, default: 1 }],
      exits: [at(2, 'LEAST')],
    };
    const options = { ...own('values[0] = 2;'), files: { F: await sqliteFile(SHOP) } };
    const { message } = await faultOf({ F: { path: 'shop.sqlite' } }, transaction, options);
    expect(message).toContain('changed LEAST, but the SQL has used it');
  });

  test('occurrences can be passed one by one, or flattened', async () => {
    const files = { F: { path: 'f.json' } };
    const options = {
      ...own(`values[1] = values[0] + '!';`),
      files: { F: new TextEncoder().encode('[{"TAGS":["x","y"]}]') },
    };
    const run = (exit, flatten) => [files, { worksheet: show(TEXT), exits: [exit], options: { flatten } }, options];
    expect(await rows(...run(at(5, 'TAGS(2)', 'TEXT')))).toEqual([['y!']]);
    expect(await rows(...run(at(4, 'TAGS', 'TEXT'), 'before'))).toEqual([['x!'], ['y!']]);
    expect(await rows(...run(at(8, 'TAGS', 'TEXT'), 'after'))).toEqual([['x!'], ['y!']]);
    expect((await faultOf(...run(at(5, 'TAGS', 'TEXT')))).code).toBe('repeating-field');
  });
});

describe('state', () => {
  const MANY = `N\n${Array.from({ length: 12_000 }, (_, i) => i + 1).join('\n')}\n`;

  test('a carried field, the call number and a fault keep their place across batches', async () => {
    const transaction = {
      worksheet: show('N', { field: 'SUM', define: 'N9.1', carry: true }),
      exits: [at(5, 'N', 'SUM')],
    };
    const adds = `if (!/^\\d+\\.\\d$/.test(values[1]) || call.number !== Number(values[0])) throw values;
      values[1] = Number(values[1]) + call.number; return call.number % 5001 ? 'reject' : undefined;`;
    expect(await rows(MANY, transaction, own(adds))).toEqual([
      ['5001', `${(5001 * 5002) / 2}.0`],
      ['10002', `${(10_002 * 10_003) / 2}.0`],
    ]);
    const { message } = await faultOf(MANY, transaction, own(`if (call.number === 11_000) values[1] = 'x';`));
    expect(message).toContain('In record 11,000 of F');
  });

  test('a carried field that a later stage calculates gives a warning', async () => {
    const worksheet = show({ field: 'SUM', define: 'N3', carry: true });
    const codes = async (place) =>
      (await json(FOUR, { worksheet, calculation: 'SUM = SUM + QTY', exits: [at(place, 'SUM')] }, own(''))).warnings;
    expect([await codes(4), await codes(5)]).toMatchObject([[{ code: 'exit-carry' }], []]);
  });

  test('a module keeps its state through one run, and shares none with another', async () => {
    const exits = [4, 8].map((place) => ({ name: 'COUNTS', place, parameters: ['QTY'] }));
    const run = () => rows(FOUR, { worksheet: show('QTY'), exits }, options);
    const options = { exits: scratch(SOUND) };
    expect((await Promise.all([run(), run()])).map(String)).toEqual(['5,6,7,8', '5,6,7,8']);
  });
});

describe('checking', () => {
  const exits = scratch({
    ...SOUND,
    'own.cjs': `module.exports = () => {};`,
    'syntax.js': 'export default (',
    'nothing.js': 'export const x = 1;',
    'imports.js': `import './gone.js'; export default () => {};`,
    'twice.js': '',
    'twice.mjs': '',
    'inner/hidden.js': 'export default () => {};',
  });
  symlinkSync(join(scratch(SOUND), 'counts.js'), join(exits, 'linked.js'));
  const files = { F: FOUR, L: 'KEY,LINE\na,1\n', U: 'KEY,NAME\na,x\n' };
  const joins = { link: { file: 'L', from: 'KEY', to: 'KEY' }, lookups: [{ file: 'U', from: 'KEY', to: 'KEY' }] };
  const check = async (exit, options = { exits }) => {
    try {
      return await checkNotebook(parseNotebook(notebookText(files, { ...joins, exits: [exit] })), options);
    } catch (thrown) {
      return thrown.diagnostics;
    }
  };
  const marked = ({ excerpt, excerptColumn = 1, column, length }) => excerpt.substr(column - excerptColumn, length);

  test.each([
    [at(1, 'QTY'), 'exit-parameters', 'QTY', 'No field has a value at start'],
    [at(2, 'QTY'), 'exit-parameters', 'QTY', 'belongs to a record'],
    [at(10, 'QTY'), 'exit-parameters', 'QTY', 'belongs to a record'],
    [at(3, 'LINE'), 'exit-parameters', 'LINE', 'not read yet'],
    [at(4, 'NAME'), 'bad-sequence', 'NAME', 'not looked up yet'],
    [at(8, '*PAGE-NUMBER'), 'exit-parameters', '*PAGE-NUMBER', 'laid out'],
    [at(5, 'QTY', 'qty'), 'exit-parameters', 'qty', 'already'],
    [at(5, 'PRISE'), 'unknown-field', 'PRISE', 'Did you mean PRICE?'],
    [at(11), 'bad-value', '11', 'from 1 (start) to 10 (end)'],
    [at('after-srot'), 'bad-value', 'after-srot', 'Did you mean after-sort?'],
    [{ name: 'counts', place: 5 }, 'exit-parameters', 'counts', 'takes 1 parameter (The count), but is given none'],
    [{ name: 'cuonts', place: 5 }, 'unknown-exit', 'cuonts', 'Did you mean counts?'],
    [{ name: 'hidden', place: 5 }, 'unknown-exit', 'hidden', 'no exit hidden'],
    [{ name: 'linked', place: 5 }, 'bad-exit', 'linked', 'A link may not lead out'],
    [{ name: 'twice', place: 5 }, 'bad-exit', 'twice', 'twice.js or twice.mjs'],
    [{ name: 'syntax', place: 5 }, 'bad-exit', 'syntax', 'SyntaxError'],
    [{ name: 'nothing', place: 5 }, 'bad-exit', 'nothing', 'no function as its default export'],
    [{ name: 'imports', place: 5 }, 'bad-exit', 'imports', "Cannot find module 'gone.js'"],
    ...['inner/hidden', '../own', 'own.cjs', 'node:fs', 'data:text/javascript,1'].map((name) => [
      { name, place: 5 },
      'bad-value',
      name,
      'cannot be a path or code',
    ]),
  ])('%j gives %s', async (exit, code, text, words) => {
    const found = await check(exit);
    expect(found).toMatchObject([{ code, message: expect.stringContaining(words) }]);
    expect(marked(found[0])).toContain(text);
    expect(found[0].message).not.toContain(exits);
  });

  test('a CommonJS module passes, but not without its folder', async () => {
    expect(await check(at(5, 'NAME'))).toEqual([]);
    expect(await check(at(5), {})).toMatchObject([{ code: 'no-exits' }]);
    expect(await check(at(5), { exits: join(exits, 'gone') })).toMatchObject([{ code: 'no-exits' }]);
    await expect(checkNotebook(parseNotebook(notebookText(FOUR)), { exitSeconds: 0 })).rejects.toThrow(TypeError);
  });

  test('a mended module is loaded again', async () => {
    const options = own('(');
    expect(await check(at(5), options)).toHaveLength(1);
    writeFileSync(join(options.exits, 'own.js'), 'export default () => {};');
    expect(await check(at(5), options)).toEqual([]);
  });
});

describe('a hyperdescriptor', () => {
  const files = { F: { csv: FOUR, descriptors: [{ name: 'H', exit: 'own', of: ['KEY', 'QTY'], format: 'A2' }] } };

  test('has one value for a record, or several', async () => {
    const worksheet = show('H');
    expect(String(await rows(files, { worksheet }, own('values[2] = values[0] + values[1];')))).toBe('a1,b2,c3,d4');
    const several = own(`if (values[0] !== 'd') values[2] = values[0] === 'a' ? 'x' : [values[0], 'x'];`);
    expect(await rows(files, { worksheet, selection: "H = 'x'" }, several)).toEqual([
      [['x']],
      [['b', 'x']],
      [['c', 'x']],
    ]);
  });

  test.each([
    [`values[2] = ['abc']`, 'is longer than A2'],
    [`values[0] = 'z'`, 'may only give H a value'],
    [`return 'reject'`, 'cannot drop records'],
  ])('is refused after %s', async (body, problem) => {
    const { message, path } = await faultOf(files, { worksheet: show('H') }, own(body));
    expect([message, path]).toEqual([expect.stringContaining(problem), ['files', 'F', 'descriptors', 0, 'exit']]);
    expect(message).toContain('In record 1 of F');
  });
});
