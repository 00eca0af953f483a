import { describe, expect, test } from 'vitest';
import {
  DESTINATIONS,
  fileProfile,
  generateProgram,
  mergeSettings,
  parseNotebook,
  planTransaction,
  profileOf,
  profileSchema,
  runPlan,
  countSelected,
  FanfoldError,
  whyForbidden,
} from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { FORMAT_NAMES, render } from '../../layouts/index.ts';
import { fontsWith } from '../../server/fonts/fonts.ts';
import { diagnosticsOf, show } from '../support/run.ts';

const FILES = {
  F: {
    csv: `ID,KIND,N\n${Array.from({ length: 20 }, (_, i) => `${i + 1},${i % 2 ? 'odd' : 'even'},${i}`).join('\n')}\n`,
    fields: [{ name: 'ID', key: true }],
  },
  G: { csv: 'SORT,TAG\nodd,a\nodd,b\nodd,c\neven,d\n' },
};
const TAGS = { file: 'G', from: 'KIND', to: 'SORT' };
const ann = (settings, more = {}) =>
  profileOf({ runMode: more.runMode ?? 'online', site: more.site, user: { name: 'ann', settings, ...more.user } });

function setUp(profile, transactions, fileSettings = {}) {
  const all = [transactions].flat().map((each, i) => ({ name: `T${i + 1}`, file: 'F', ...each }));
  const { document } = parseNotebook(JSON.stringify({ fanfold: 1, files: FILES, transactions: all }), 'n').notebook;
  const inner = createCatalog(document, { profile });
  const open = async (name, spec) => ({
    ...(await inner.open(name, spec)),
    profile: fileSettings[name] && fileProfile(name, fileSettings[name]),
  });
  const [catalog, index, settings] = [{ ...inner, open }, all.length - 1, { environment: { now: 0 } }];
  const plan = async () => {
    const planning = await planTransaction(document, index, catalog, undefined, {}, settings);
    if (!planning.plan) throw new FanfoldError(planning.diagnostics);
    return planning.plan;
  };
  const run = async (more = {}) => runPlan(await plan(), { ...settings, ...more });
  return {
    run,
    check: async () => (await planTransaction(document, index, catalog)).diagnostics,
    count: async () => countSelected(await plan(), settings),
    generate: () => generateProgram(document, index, catalog),
    render: async (format, more = {}) => render(await run(), { format, loadFont: fontsWith(), ...more }),
  };
}

const refusal = async (work) =>
  (await diagnosticsOf(work)).map(({ code, message }) => `${code}: ${message}`).join('\n');

describe('modes', () => {
  const summary = { level: 'summary', worksheet: show({ field: 'KIND', sort: 'C1' }) };
  test.each([
    ['online', {}, 'online runs'],
    ['list', {}, 'lists'],
    ['detail', {}, 'detail reports'],
    ['summary', summary, 'summary reports'],
    ['vertical', { type: 'vertical' }, 'vertical lists'],
    ['tabular', { tabular: { control: [{ field: 'KIND' }], analyze: 'N' } }, 'tabular reports'],
    ['letter', { letter: { text: 'Dear {KIND}' } }, 'letters'],
    ['calculation', { calculation: 'N = N + 1' }, 'calculations'],
    ['calculation', { worksheet: show({ field: 'N', arithmetic: '+' }) }, 'calculations'],
    ['logic', { logic: 'IF N = 1 THEN REJECT' }, 'logic'],
    ['sql', { sql: 'SELECT 1' }, 'SQL selection'],
    ['links', { link: TAGS }, 'links and lookups'],
    ['links', { lookups: [TAGS] }, 'links and lookups'],
    ['exits', { exits: [{ name: 'any', place: 1 }] }, 'exits'],
  ])('%s is refused in a check and in a run', async (mode, transaction, words) => {
    const { check, run } = setUp(ann({ modes: { [mode]: false } }), transaction);
    const message = `The profile of ann does not allow ${words}.`;
    expect(await check()).toMatchObject([{ code: 'profile-forbids', message }]);
    expect(await refusal(run)).toBe(`profile-forbids: ${message}`);
  });

  test('what is not used is no obstacle', async () => {
    const modes = { batch: false, calculation: false, logic: false, sql: false, links: false, detail: false };
    expect((await setUp(ann({ modes }), { ...summary, calculation: ' ', sql: '' }).run()).count).toBe(20);
  });

  test('an earlier transaction of a chain is held to them', async () => {
    const { run } = setUp(ann({ modes: { logic: false } }), [{ logic: 'IF N = 1 THEN REJECT' }, { file: 'T1' }]);
    expect(await refusal(run)).toContain('does not allow logic');
  });

  test('data change and prototypes', async () => {
    const { run, generate } = setUp(ann({}, { site: { modes: { dataChange: false, prototypes: false } } }), {});
    const changes = [{ record: 1, field: 'N', value: '5' }];
    expect(await refusal(() => run({ changes }))).toContain('The default profile does not allow data change.');
    expect(await refusal(async () => (await run()).withChanges(changes))).toContain('data change');
    expect(await refusal(generate)).toContain('prototype programs');
  });

  test("a user's setting overrides the site's, and a file can only forbid", async () => {
    const site = { modes: { logic: false } };
    expect(whyForbidden(ann({ modes: { logic: true } }, { site }), 'logic')).toBeUndefined();
    expect(whyForbidden(ann({}, { site }), 'logic', [fileProfile('F', { modes: { logic: true } })])).toMatch(/default/);
    expect(whyForbidden(ann({}), 'dataPaths')).toMatch(/^The default profile does not allow paths/);
    expect(await refusal(setUp(ann({}), { lookups: [TAGS] }, { G: { modes: { online: false } } }).run)).toContain(
      'The profile of the file G does not allow online runs.',
    );
  });
});

describe('destinations', () => {
  test('every output format is one', () => {
    expect(Object.keys(DESTINATIONS)).toEqual(expect.arrayContaining(FORMAT_NAMES));
  });

  test.each(FORMAT_NAMES)('%s is refused', async (format) => {
    const { render } = setUp(ann({ destinations: { [format]: false } }), {});
    expect(await refusal(() => render(format))).toContain(`does not allow ${DESTINATIONS[format]}.`);
    await expect(render(format === 'csv' ? 'json' : 'csv')).resolves.toBeDefined();
  });

  test.each([[{}], [{ tabular: { control: [{ field: 'KIND' }], analyze: 'N' } }], [{ letter: { text: '{KIND}' } }]])(
    "a file's hold at the end of a chain: %j",
    async (last) => {
      const chain = [{}, { file: 'T1' }, { file: 'T2', ...last }];
      const { render } = setUp(ann({}), chain, { F: { destinations: { csv: false } } });
      expect(await refusal(() => render('csv'))).toContain('The profile of the file F does not allow CSV output.');
    },
  );
});

describe('limits', () => {
  const ten = ann({ online: { records: 10 }, batch: { records: 15 } });

  test('the limit itself passes, one more is an error', async () => {
    expect((await setUp(ten, { selection: 'ID <= 10' }).run()).count).toBe(10);
    expect(await refusal(setUp(ten, { selection: 'ID <= 11' }).run)).toBe(
      'profile-limit: T1 finds 11 records, more than the online limit of 10 records in the profile of ann. Narrow the selection.',
    );
    expect((await setUp({ ...ten, runMode: 'batch' }, { selection: 'ID <= 11' }).run()).count).toBe(11);
  });

  test.each([
    ['no selection', {}],
    ['top', { options: { top: 2 } }],
    ['logic that drops them', { logic: 'IF ID > 2 THEN REJECT' }],
    ['a selection inside the loop', { selection: 'ID / 2 <= 6', calculation: 'N = 1', logic: 'IF ID > 2 THEN REJECT' }],
    ['a summary', { level: 'summary', worksheet: show({ field: 'KIND', sort: 'C1' }) }],
    ['a link', { selection: 'ID <= 6', link: TAGS }],
    ['an outer loop', { selection: 'ID <= 6', link: TAGS, options: { outerLoop: true } }],
    ['a lookup of many', { selection: 'ID <= 6', lookups: [{ ...TAGS, many: true }] }],
    ['a chain that narrows', [{}, { file: 'T1', selection: 'ID = 1' }]],
  ])('records do not slip past with %s', async (_, transactions) => {
    expect(await refusal(setUp(ten, transactions).run)).toMatch(/^profile-limit: T1 finds (12|20) records/);
  });

  test('nor in a count or a data format', async () => {
    const { count, render } = setUp(ten, {});
    for (const work of [count, () => render('csv')]) expect(await refusal(work)).toContain('limit of 10 records');
  });

  test('a transaction may read fewer', async () => {
    expect((await setUp(ten, { options: { limit: 10 } }).run()).count).toBe(10);
  });

  test("a file's limit overrides the user's, but not for another file", async () => {
    const free = { online: { records: null } };
    expect((await setUp(ten, [{}, { file: 'T1' }], { F: free }).run()).count).toBe(20);
    expect(await refusal(setUp(ten, { lookups: [TAGS] }, { G: free }).run)).toContain('in the profile of ann');
    expect(await refusal(setUp(ann({}), {}, { F: { online: { records: 1 } } }).run)).toContain(
      'the online limit of 1 record in the profile of the file F',
    );
  });

  test.each(['text', 'pdf', 'html'])('pages of %s', async (format) => {
    const letters = (last) =>
      setUp(ann({ online: { pages: 3 } }), { selection: `ID <= ${last}`, letter: { text: 'x' } });
    expect((await letters(3).render(format)).pages).toBe(3);
    expect(await refusal(() => letters(4).render(format))).toContain('T1 has 4 pages, more than the online limit of 3');
  });

  test('criteria count each value and range', async () => {
    const check = (selection) => setUp(ann({ online: { criteria: 3 } }), { selection }).check();
    expect(await check('ID = 1 THRU 5 AND NOT (N = 1 OR N = 2)')).toEqual([]);
    expect(await check('ID = 1 OR= 2 OR= 3 AND N > 0')).toMatchObject([
      {
        message:
          'The selection has 4 criteria, more than the online limit of 3 selection criteria in the profile of ann.',
      },
    ]);
  });

  test('whole files, fields that are no keys, and sorting', async () => {
    const strict = ann({ online: { wholeFile: false, nonKeyCriteria: false, sort: false } });
    const said = async (transactions) =>
      (await setUp(strict, transactions).check()).map(({ message }) => message).join();
    expect(await said([{ selection: 'ID < 5' }, { file: 'T1', selection: 'N > 1' }, { file: 'T2' }])).toBe('');
    expect(await said({ selection: 'ALL' })).toContain('reading a whole file without a selection in online runs');
    expect(await said({ selection: 'ID < 5 AND N > 1' })).toContain('N is no key of F.');
    expect(await said({ selection: 'ID < 5', worksheet: show({ field: 'N', sort: 'S1' }) })).toContain('sorting');
  });
});

describe('options', () => {
  const site = {
    options: { pageSize: 10, lineSize: 50, dates: 'dmy', paper: 'A5', sign: true, pdf: { author: 'Us' } },
  };
  const user = { ownOptions: { dates: 'mdy', paper: 'A3', sign: false } };
  const settings = { options: { lineSize: 60, dates: 'iso' } };

  test('site, user, own choice, file and transaction each override the one before', async () => {
    const transaction = { options: { sign: true, pdf: { subject: 'It' } } };
    const file = { options: { paper: 'legal', sign: false } };
    expect((await setUp(ann(settings, { site, user }), transaction, { F: file }).run()).options).toEqual({
      pageSize: 10,
      lineSize: 60,
      dates: 'mdy',
      paper: 'legal',
      sign: true,
      pdf: { author: 'Us', subject: 'It' },
    });
  });

  test('a fixed option stays', async () => {
    const profile = ann({}, { site: { ...site, fixed: ['paper', 'legacy', 'csv'] }, user });
    expect((await setUp(profile, {}).run()).options.paper).toBe('A5');
    expect(await setUp(profile, { options: { paper: 'a5' } }).check()).toEqual([]);
    expect(await setUp(profile, { options: { paper: 'A4', legacy: true } }).check()).toMatchObject([
      { message: 'The default profile fixes the option paper. Take it out of this transaction.' },
      { message: expect.stringContaining('legacy') },
    ]);
    expect(await refusal(() => setUp(profile, {}).render('csv', { delimiter: ';' }))).toContain('fixes the option csv');
  });
});

test('settings are checked, and merge one by one', () => {
  const problem = (settings) => profileSchema.safeParse(settings).error?.issues[0].message;
  expect(problem({ options: { pageSize: 2 } })).toContain('is not a whole number from 5');
  expect(problem({ options: { pagesize: 20 } })).toContain('Did you mean pageSize?');
  expect(problem({ options: { top: 5 } })).toContain('would shorten reports');
  for (const wrong of [{ modes: { fly: true } }, { online: { records: -1 } }, { fixed: ['limit'] }])
    expect(problem(wrong)).toBeDefined();
  expect(mergeSettings({ online: { records: 5, pages: 2 }, fixed: ['csv'] }, { online: { records: null } })).toEqual({
    online: { records: null, pages: 2 },
    fixed: ['csv'],
  });
});
