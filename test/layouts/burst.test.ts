import fc from 'fast-check';
import { inflateSync, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { FileNames, FORMAT_NAMES } from '../../layouts/index.ts';
import { zipped } from '../../layouts/burst/zip.ts';
import { plannedResultOf, notebookOf } from '../../server/runs/run-notebook.ts';
import { environmentOf, parseNow } from '../../server/runs/environment.ts';
import { jobReport } from '../../server/workers/job-output.ts';
import { diagnosticsOf, notebookText, NOW, report, show } from '../support/run.ts';

const decode = (bytes) => new TextDecoder().decode(bytes);
const burst = async (files, transaction, options) =>
  unzipSync(await (await report(files, transaction, { ...options, burst: true })).bytes());

describe('each document is the report of its records alone', () => {
  const FIELDS = { SHOP: 'A8', DAY: 'D', ITEM: 'A30', KIND: 'A1', NET: 'N7.2' };
  const fileOf = (records) => ({
    F: {
      csv: [Object.keys(FIELDS), ...records.map(Object.values)].join('\n'),
      fields: Object.entries(FIELDS).map(([name, format]) => ({ name, format })),
    },
  });
  const shops = ['Alder', 'Birch', 'Çedar', 'Δρυς'];
  const records = fc
    .array(
      fc.record({
        shop: fc.nat(3),
        month: fc.integer({ min: 1, max: 2 }),
        kind: fc.constantFrom('x', 'y', ''),
        cents: fc.oneof(fc.integer({ min: -999, max: 999 }), fc.integer({ min: 0, max: 99_999_999 })),
      }),
      { minLength: 2, maxLength: 60, size: 'max' },
    )
    .map((all) =>
      all.map(({ shop, month, kind, cents }, i) => ({
        SHOP: shops[shop],
        DAY: `2026-0${month}-1${i % 9}`,
        ITEM: `item${i}of${'w'.repeat(5 * shop)}`,
        KIND: kind,
        NET: (cents / 100).toFixed(2),
      })),
    );
  const worksheet = show({ field: 'SHOP', sort: 'C1' }, { field: 'DAY', sort: 'C2', breakOn: 'month' }, 'ITEM', {
    field: 'NET',
    functions: ['SUM', 'TOT', 'MAX'],
  });
  const options = { pageSize: 24 };
  const byShop = ({ SHOP }) => SHOP;
  const byMonth = ({ SHOP, DAY }) => `${SHOP}-${DAY.slice(0, 7)}`;
  const tabular = { control: ['SHOP', { field: 'DAY', breakOn: 'month' }], across: 'KIND', analyze: 'NET' };
  const footer = { items: [{ text: 'So far {TOT(NET)} of {SUM(NET)}, page {*PAGE-NUMBER} of {*PAGE-COUNT}' }] };
  const list = [{ field: 'ITEM' }, { text: 'marked', when: [{ if: "KIND = 'x' AND ITEM > 'item3'", hidden: true }] }];
  const letter = { text: 'Dear {SHOP}, you owe {SUM(NET)}, in all {TOT(NET)}.\n\n{TABLE}' };
  const kinds = [
    ['a list', { worksheet, options }, 'group', byShop],
    ['a list by its second level', { worksheet, options }, 'DAY', byMonth],
    ['a designed list', { worksheet, options, layout: { carryForward: true, list, appendix: footer } }, 'SHOP', byShop],
    ['a vertical list', { worksheet, type: 'vertical' }, 'group', byShop],
    ['a summary with a chart', { worksheet, level: 'summary', chart: { type: 'bar', by: 'DAY' } }, 'group', byShop],
    ['letters', { worksheet, letter }, 'letter', byShop],
    ['a table', { tabular }, 'DAY', byMonth],
    ['a table by another field', { tabular: { ...tabular, control: ['ITEM'] } }, 'SHOP', byShop],
  ];

  test.each(kinds)(
    'of %s',
    async (_, transaction, per, keyOf) => {
      const check = async (all, format) => {
        const documents = await burst(fileOf(all), { ...transaction, burst: { per } }, { format });
        const keys = [...new Set(all.map(keyOf))].sort();
        expect(Object.keys(documents).map((name) => name.replace(/\.\w+$/, ''))).toEqual(
          keys.map((key) => `REPORT-${key}`),
        );
        for (const [i, bytes] of Object.values(documents).entries()) {
          const own = all.filter((record) => keyOf(record) === keys[i]);
          const alone = await (await report(fileOf(own), transaction, { format })).bytes();
          expect(Buffer.compare(bytes, alone), `${keys[i]} as ${format}`).toBe(0);
          const others = all.filter((record) => !own.includes(record));
          expect(others.filter(({ ITEM }) => decode(bytes).includes(ITEM))).toEqual([]);
        }
      };
      await fc.assert(fc.asyncProperty(records, fc.constantFrom('text', 'json'), check), { seed: 9, numRuns: 6 });
      const two = fc.sample(records, { seed: 4, numRuns: 1 })[0].filter(({ SHOP }) => SHOP < 'C');
      expect(new Set(two.map(byShop)).size).toBe(2);
      for (const format of FORMAT_NAMES) await check(two, format);
    },
    60_000,
  );

  test('without the warnings of the run, which name other records', async () => {
    const transaction = {
      worksheet: show({ field: 'G', sort: 'C1' }, 'N', { field: 'Q', define: 'N3' }),
      calculation: 'Q = 6 / N',
      burst: {},
    };
    const made = await report('G,N\na,1\nb,0', transaction, { format: 'json', burst: true });
    expect(made.warnings.map(({ message }) => message)).toEqual([expect.stringContaining('record 2')]);
    expect(JSON.parse(decode(unzipSync(await made.bytes())['REPORT-a.json'])).warnings).toEqual([]);
  });
});

describe('a document tells nothing of the others', () => {
  const CSV = 'WHO,NET\nAsh,1\nAsh,2\nElm,40';
  const columns = show({ field: 'WHO', sort: 'C1' }, 'NET');
  const chosen = {
    worksheet: [
      ...columns,
      { field: 'ALSO', define: 'A9', input: true, default: 'Elm' },
      { field: 'SINCE', define: 'D', input: true, default: '2025-03-04' },
    ],
    selection: "WHO = 'Ash' OR WHO = 'Elm' OR WHO = ALSO",
    burst: {},
  };
  const layout = { title: { items: [{ text: '{*SELECTION} {*INPUTS}' }] } };

  test.each([
    ['text', {}],
    ['html', {}],
    ['xlsx', {}],
    ['text', { layout }],
  ])('by its selection or its inputs, as %s %j', async (format, keys) => {
    const textOf = (bytes) => (format === 'xlsx' ? Object.values(unzipSync(bytes)) : [bytes]).map(decode).join();
    const made = await report(CSV, { ...chosen, ...keys }, { format, burst: true });
    const ash = textOf(Object.values(unzipSync(await made.bytes()))[0]);
    expect(ash).toContain('SINCE = 2025-03-04');
    expect(ash).not.toContain('Elm');
    expect(made.warnings).toEqual([]);
    expect(textOf(await (await report(CSV, { ...chosen, ...keys }, { format })).bytes())).toContain('ALSO = Elm');
  });

  const worksheet = [
    ...columns,
    { field: 'DUE', define: 'N5', carry: true, seq: 3 },
    { field: 'LAST', define: 'A9', carry: true },
  ];
  const anew = 'IF WHO NE LAST THEN DUE = NET LAST = WHO ELSE DUE = DUE + NET';

  test.each([
    [{ calculation: 'DUE = PERCENT(NET)' }, ['calculation']],
    [{ calculation: 'DUE = DUE + NET' }, ['worksheet.2']],
    [{ logic: 'IF NET < 9 THEN DUE = NET' }, ['worksheet.2']],
    [{ calculation: 'DUE = DUE + NET', logic: 'IF WHO NE LAST THEN LAST = WHO' }, ['worksheet.2']],
    [{ logic: anew, burst: { per: 'record' } }, ['worksheet.2', 'worksheet.3']],
    [{ logic: anew, letter: { per: 'record', text: '{DUE}' } }, ['worksheet.2', 'worksheet.3']],
    [{ selection: 'NET > 0', destination: { name: 'M', subject: '{*SELECTION}' } }, ['destination.subject']],
    [{ selection: 'NET > 0', letter: { text: '{*SELECTION}' } }, ['letter.text']],
    [{ logic: anew }, []],
    [{ calculation: 'DUE = NET * 2' }, []],
    [{ logic: 'IF NET < 9 THEN DUE = NET ELSE DUE = 0' }, []],
    [{ calculation: 'DUE = DUE + PERCENT(NET)', burst: undefined }, []],
  ])('without a warning, for %j', async (keys, places) => {
    const { warnings } = await report(CSV, { worksheet, burst: {}, ...keys });
    const found = warnings.filter(({ code }) => code === 'burst-discloses');
    expect(found.map(({ path }) => path.slice(2).join('.')).sort()).toEqual(places);
  });
});

const ORDERS = `WHO,MAIL,NET,DAY,NOTE
Ash,"ash@example.com; boss@example.com",1200.50,2026-01-03,
Ash,"ash@example.com; boss@example.com",2.00,2026-02-04,
"Elm
Bcc: x",elm@example.com,5.00,2026-01-05,late`;
const BY_WHO = show({ field: 'WHO', sort: 'C1' }, { field: 'NET', functions: ['SUM'] });

/** A job's output, and its bytes. */
async function job(files, transaction, request = {}, json = '') {
  const readPath = async (name) => ({ name, bytes: new TextEncoder().encode(json) });
  const notebook = notebookOf(notebookText(files, { worksheet: BY_WHO, ...transaction }), 'notebook');
  const { result } = await plannedResultOf({
    notebook,
    sources: { readPath },
    environment: environmentOf('SERVER', parseNow(NOW)),
  });
  const { body, output, warnings } = await jobReport(notebook, result, { format: 'text' }, request);
  const bytes = new Uint8Array(await new Response(body).arrayBuffer());
  return { ...output(bytes.length), bytes, warnings };
}

describe('a job', () => {
  const destination = {
    name: 'MAIL',
    to: 'books@example.com, elm@example.com',
    subject: '{WHO}: {TOT(NET)} in {CNT(NET)}, {*DATX:YYYY-MM}',
    message: 'Dear \\{{WHO}\\},\nNote: {NOTE?}\nBye',
  };

  test('gets the addresses, the texts and the place of each document', async () => {
    const { dispatch, documents, bytes, mediaType } = await job(ORDERS, { burst: { to: 'MAIL' }, destination });
    expect([mediaType, dispatch]).toEqual(['application/zip', { destination: 'MAIL', documents }]);
    expect(documents).toMatchObject([
      {
        fileName: 'REPORT-Ash.txt',
        records: 2,
        to: ['ash@example.com', 'boss@example.com', 'books@example.com', 'elm@example.com'],
        subject: 'Ash: 1,202.50 in 2, 2026-01',
        message: 'Dear {Ash},\nBye',
      },
      {
        fileName: 'REPORT-Elm Bcc_ x.txt',
        to: ['elm@example.com', 'books@example.com'],
        subject: 'Elm Bcc: x: 5.00 in 1, 2026-01',
        message: 'Dear {Elm\nBcc: x},\nNote: late\nBye',
      },
    ]);
    expect(documents.map(({ offset, length }) => inflateSync(bytes.subarray(offset, offset + length)))).toEqual(
      Object.values(unzipSync(bytes)),
    );
  });

  test.each([
    [{ to: 'MAIL' }, 2],
    [undefined, 1],
  ])('sends a zip as one, to the fixed addresses alone', async (keys, entries) => {
    const zip = { name: 'MAIL', to: ['books@example.com'], fileName: 'all-{CNT(NET)}', zip: true };
    const { dispatch, documents, bytes } = await job(ORDERS, { burst: keys, destination: zip });
    expect(dispatch.documents).toMatchObject([
      {
        fileName: 'all-3.zip',
        to: ['books@example.com'],
        mediaType: 'application/zip',
        offset: 0,
        length: bytes.length,
      },
    ]);
    expect(Object.keys(unzipSync(bytes))).toEqual(documents.map(({ fileName }) => fileName));
    expect(documents).toHaveLength(entries);
  });

  test('of no records is a report, an empty zip, or skipped', async () => {
    const none = { selection: 'NET < 0', destination: { name: 'MAIL', subject: '{*PROGRAM} {WHO}{CNT(NET)}' } };
    expect((await job(ORDERS, none)).dispatch.documents).toMatchObject([{ subject: 'REPORT 0', records: 0 }]);
    const empty = await job(ORDERS, { ...none, burst: {} });
    expect([unzipSync(empty.bytes), empty.dispatch]).toEqual([{}, undefined]);
    expect(await job(ORDERS, none, { skipEmpty: true })).toMatchObject({ skipped: true, documents: [] });
  });

  test('takes the addresses of a repeating field, and is cut by a part of a key', async () => {
    const records = [1, 2].map((n) => ({ DAY: `2026-0${n}-05`, MAILS: [`a${n}@example.com`, `b${n}@example.com`] }));
    const transaction = {
      worksheet: show({ field: 'DAY', sort: 'C1', breakOn: 'month' }),
      burst: { to: 'MAILS', fileName: '{DAY} {DAY:L(9)}' },
    };
    const { documents } = await job({ F: { path: 'f.json' } }, transaction, {}, JSON.stringify(records));
    expect(documents.map(({ fileName, to }) => [fileName, to])).toEqual([
      ['2026-01 January.txt', records[0].MAILS],
      ['2026-02 February.txt', records[1].MAILS],
    ]);
  });

  test('names letters by their number, and warns of a name that its records do not agree on', async () => {
    const letters = await job(ORDERS, { letter: { per: 'record', text: '{NET}' }, burst: {} });
    expect(letters.documents.map(({ label, fileName }) => `${label} ${fileName}`)).toEqual(
      [1, 2, 3].map((n) => `Letter ${n} REPORT-${n}.txt`),
    );
    const { documents, warnings } = await job(ORDERS, { burst: { fileName: '{DAY}' } });
    expect(documents[0].fileName).toBe('2026-01-03.txt');
    expect(warnings).toMatchObject([
      { code: 'document-varies', message: expect.stringContaining('of Ash differ in DAY') },
    ]);
  });

  test.each([
    [{ burst: { to: 'NOTE' } }, 'no-address', 'NOTE holds no address for Ash.', 'burst.to'],
    [{ burst: { to: 'MAIL' } }, 'address-varies', 'of Ash differ in MAIL', 'burst.to', `${ORDERS}\nAsh,,1,,`],
    [{ destination: { name: 'M', to: '{MAIL}' } }, 'address-varies', 'REPORT differ', 'destination.to'],
    [{ burst: { per: 'NET' } }, 'bad-value', 'NET is not a control field', 'burst.per'],
    [{ burst: { per: 'WOH' } }, 'unknown-field', 'Did you mean WHO?', 'burst.per'],
    [{ burst: { per: 'letter' } }, 'bad-value', 'makes no letters', 'burst.per'],
    [{ burst: { per: 'record' }, level: 'summary' }, 'bad-value', 'no single records', 'burst.per'],
    [{ burst: { per: 'group' }, worksheet: [] }, 'bad-value', 'needs a control field', 'burst.per'],
    [{ burst: { to: 'NET' } }, 'type-mismatch', 'Addresses are text', 'burst.to'],
    [{ burst: { to: 'a@example.com' } }, 'unknown-field', 'A fixed address belongs', 'burst.to'],
    [{ burst: { fileName: '{*PAGE-NUMBER}' } }, 'page-variable', 'only known on a page', 'burst.fileName'],
    [{ burst: { fileName: 'a {WHO' } }, 'bad-placeholder', 'not closed', 'burst.fileName'],
    [{ destination: { name: 'M', subject: '{SUM(WHO)}' } }, 'type-mismatch', 'needs numbers', 'destination.subject'],
    [{ destination: { name: 'M', to: ['a', '{MALI}'] } }, 'unknown-field', 'MAIL', 'destination.to.1'],
    [{ destination: { subject: 'Hello' } }, 'missing-key', 'the name of a destination', 'destination.subject'],
    [{ destination: { name: 'M', mode: 'replace' } }, 'missing-key', 'needs a userFile', 'destination.mode'],
  ])('is refused for %j', async (keys, code, words, place, csv = ORDERS) => {
    const [first] = await diagnosticsOf(() => job(csv, keys));
    expect(first).toMatchObject({ code, message: expect.stringContaining(words), line: 1 });
    expect(first.path.slice(2).join('.')).toContain(place);
  });
});

test('a field that only the two keys name is missed when its file loses it', async () => {
  const files = { F: { csv: 'WHO,NET\nAsh,1', remembered: { MAIL: 'A20', NOTE: 'A9' } } };
  const keys = { worksheet: BY_WHO, burst: { to: 'MAIL' }, destination: { name: 'M', subject: '{NOTE}' } };
  const found = await diagnosticsOf(() => report(files, keys));
  expect(found.flatMap(({ drift }) => drift?.uses.map(({ part }) => `${drift.field} ${part}`) ?? [])).toEqual([
    'MAIL burst',
    'NOTE destination',
  ]);
});

test('a document that cannot be laid out is named before the first byte', async () => {
  const csv = `G,T\na,x\nb,${'9'.repeat(30)}`;
  const transaction = { worksheet: show({ field: 'G', sort: 'C1' }, 'T'), options: { lineSize: 20 }, burst: {} };
  const files = { F: { csv: csv.replace('x', '1'), fields: [{ name: 'T', format: 'N30' }] } };
  const [first] = await diagnosticsOf(() => report(files, transaction, { burst: true }));
  expect(first.message).toMatch(/^In b: /);
});

test('file names are safe on every system, and unique whatever their case', () => {
  const names = new FileNames('pdf');
  const wishes = {
    '../../etc/passwd': '_.._etc_passwd.pdf',
    'C:\\a*?': 'C_a_.pdf',
    'nul.txt': '_nul.txt.pdf',
    '-rf. ': 'rf.pdf',
    'a\u202efdp\n\0': 'a_fdp _.pdf',
    '...': 'usual.pdf',
    'Zoë.PDF': 'Zoë.pdf',
    'zoe\u0308-2': 'zoë-2.pdf',
    ZOË: 'ZOË-3.pdf',
    ['界'.repeat(99)]: `${'界'.repeat(50)}.pdf`,
    ['界'.repeat(98)]: `${'界'.repeat(50)}-2.pdf`,
  };
  expect(Object.keys(wishes).map((wish) => names.next(wish, 'usual'))).toEqual(Object.values(wishes));
});

test('a zip holds more than 65,535 entries, and one that is too long to hold back', async () => {
  const long = new Uint8Array(1 << 20).map((_, i) => i % 251);
  const entry = (name, chunks) => ({
    name,
    isPacked: true,
    chunks: (async function* () {
      yield* chunks;
    })(),
  });
  function* entries() {
    yield entry('long', Array(6).fill(long));
    for (let i = 0; i < 65_540; i++) yield entry(String(i), [Uint8Array.of(i)]);
  }
  const chunks = [];
  for await (const chunk of zipped(entries(), 0)) chunks.push(chunk);
  const files = unzipSync(Buffer.concat(chunks));
  expect(Object.keys(files)).toHaveLength(65_541);
  expect([...files[65_539]]).toEqual([3]);
  expect(Buffer.compare(files.long, Buffer.concat(Array(6).fill(long)))).toBe(0);
}, 60_000);
