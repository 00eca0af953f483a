import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diagnosticsOf, json, report, rows, show } from '../support/run.ts';
import { ink, pagesOf, printed, readPdf } from './read-back.ts';

const PEOPLE = `TITLE,FIRST,LAST,STREET,CITY,STATE,PHONE,DUE,AMOUNT
Dr,Ada,Quill,"1 Mill Lane
Flat 2",Leeds,,,2026-03-05,1234.5
,Bo,Reed,,,NY,555 0100,2026-11-20,0
`;
const ORDERS = `CUSTOMER,CITY,KIND,ITEM,NET
Ash,Bath,Rope,Halyard,10.00
Birch,York,Sail,Jib,200.50
Ash,Bath,Sail,Main,300.25
Ash,Bath,Rope,Sheet,5.00
`;
const CONTROL = { field: 'CUSTOMER', sort: 'C1' };
const COLUMNS = [CONTROL, ...show('ITEM', { field: 'NET', functions: ['SUM'] })];

const pages = async (files, letter, more = {}) => (await printed(files, { letter, ...more })).pages;
/** Each page's lines that have something to read, with a bar for each run of blanks. */
const cells = async (...given) =>
  (await pages(...given)).map((page) =>
    page.filter((line) => /[^-= ]/.test(line)).map((line) => line.trim().replace(/ {2,}/g, '|')),
  );
const first = async (letter, more) => (await pages(PEOPLE, letter, more))[0];

describe('placeholders', () => {
  it('gives a page to each record, in the order of the sort', async () => {
    const worksheet = [{ field: 'LAST', sort: 'SD1' }];
    expect(await pages(PEOPLE, 'Dear {FIRST} {{ last }},', { type: 'letter', worksheet })).toEqual([
      ['Dear Bo Reed,'],
      ['Dear Ada Quill,'],
    ]);
  });

  it.each([
    ['{AMOUNT}', '1,234.5'],
    ['€{AMOUNT:ZZZ,ZZ9.99}.', '€1,234.50.'],
    ['{DUE:N(9), ZD L(9)}', 'Thursday, 5 March'],
    ['{*TIMX:HH:II} on {*DAT4I}', '03:04 on 2026-01-02'],
    ['{F.LAST} {"FIRST"}', 'Quill Ada'],
    ['\\{LAST\\} } {*PAGE-NUMBER}/{*PAGE-COUNT}', '{LAST} } 1/1'],
    ['**{*PROGRAM}** and *{*DAT4I}*', 'REPORT and 2026-01-02'],
  ])('prints %s', async (letter, expected) => expect(await first(letter)).toEqual([expected]));

  it("uses the worksheet's masks, calculated fields and inputs", async () => {
    const worksheet = [
      { field: 'DUE', mask: 'DD.MM.YY' },
      { field: 'TAX', define: 'N5.2' },
      { field: 'CLERK', define: 'A', input: true },
    ];
    const transaction = { worksheet, calculation: 'TAX = AMOUNT / 10', letter: '{DUE} {DUE:YYYY} {TAX} {CLERK}' };
    const text = await (await report(PEOPLE, transaction, { inputs: { CLERK: 'Eve' } })).text();
    expect(pagesOf(text)[0]).toEqual(['05.03.26 2026 123.45 Eve']);
  });

  it('never takes a value for markup, a placeholder or a page feed', async () => {
    const values = ['**b** _i_', '# h', '{V}', '{TABLE}', '- x', '---x', '<br>&amp;', 'a | b', '\ue0000\ue001'];
    expect((await pages(`V\n${values.join('\n')}\na\fb\n`, '{V}')).flat()).toEqual([...values, 'a␌b']);
  });

  it('closes up around empty fields', async () => {
    const letter =
      '{TITLE} {FIRST} {LAST}\n{STREET}\n{CITY}, {STATE}\nPhone: {PHONE?}\n\nOwed: {AMOUNT?}\n\nDear {FIRST} {TITLE},';
    expect(await pages(PEOPLE, letter)).toEqual([
      ['Dr Ada Quill', '1 Mill Lane', 'Flat 2', 'Leeds', '', 'Owed: 1,234.5', '', 'Dear Ada Dr,'],
      ['Bo Reed', 'NY', 'Phone: 555 0100', '', 'Dear Bo,'],
    ]);
  });

  it('leaves out only the sentences that an optional field is in', async () => {
    const always = 'This line is long enough to run on into the one that follows it.';
    const letter = `${always}\nWe will ring you on the number that you gave us when we last met,\nwhich is {PHONE?}.`;
    expect(await first(letter)).toEqual([always]);
  });

  it('prints occurrences in a row, one under another, or as items', async () => {
    const bytes = new TextEncoder().encode('[{"TAGS":["a","b"],"PAY":[1.5,2.5,4]}]');
    const letter = '{TAGS}\n\n1. {TAGS}\n\n{TAGS}: {PAY(2)} of {SUM(PAY)}, {PAY(2:3):9.99}';
    const text = await (await report({ F: { path: 'f.json' } }, { letter }, { files: { F: bytes } })).text();
    expect(pagesOf(text)).toEqual([['a', 'b', '', '  1. a', '  2. b', '', 'a, b: 2.5 of 8.0, 2.50, 4.00']]);
  });

  it('warns of a value that its mask cannot show', async () => {
    const { text, warnings } = await printed(PEOPLE, { letter: 'Pay {AMOUNT:Z9}' });
    expect(text).toContain('Pay **');
    expect(warnings.map(({ code }) => code)).toEqual(['mask-overflow']);
  });
});

describe('the text', () => {
  it('sets Markdown in plain text', async () => {
    const letter =
      '# Title\n\n## Part\n**Bold**, *italic*, `code`, [site](https://example.com) &amp; <b>\n\n- one\n  - inner\n\n3. {PHONE?}\n4. three\n\n> quoted\n\n---\n\n\n\nEnd';
    expect(await first(letter, { options: { lineSize: 60 } })).toEqual([
      ...['Title', '=====', '', 'Part', '----', 'Bold, italic, code, site (https://example.com) & <b>', ''],
      ...['  • one', '    – inner', '', '  3. three', '', '    quoted', '', '-'.repeat(60), '', '', '', 'End'],
    ]);
  });

  it('joins long lines and keeps short ones', async () => {
    const letter =
      'Short one\nShort two\n\nThis line was broken only because the editor that it was typed in\nIs narrow.';
    expect(await first(letter, { options: { lineSize: 100 } })).toEqual([
      ...['Short one', 'Short two', ''],
      'This line was broken only because the editor that it was typed in Is narrow.',
    ]);
  });

  it('keeps plain text as it is typed, and wraps it under its indent', async () => {
    const text = '# *{LAST}*\n\n\n  Net  {AMOUNT:ZZZ,ZZ9.99}\n=====\n  one two three four five six';
    expect(await first({ markup: 'plain', text }, { options: { lineSize: 20 } })).toEqual([
      '# *Quill*',
      '',
      '',
      '  Net    1,234.50',
      '=====',
      '  one two three four',
      '  five six',
    ]);
  });

  it('aligns a typed table, and loses none of its cells', async () => {
    const options = { lineSize: 24 };
    expect(await first('| Who | Owes |\n|--|--:|\n| {LAST} | {AMOUNT} |\n| Phone | {PHONE?} |', { options })).toEqual([
      'Who                 Owes',
      '='.repeat(24),
      'Quill            1,234.5',
    ]);
    expect((await first('| a |\n|--|\n| b | surplus |')).join()).toContain('surplus');
  });

  it('keeps every word, within the page, whatever the sizes', async () => {
    const word = fc.stringMatching(/^[a-zA-Zäж日0-9]{1,30}$/);
    const paragraphs = fc.array(fc.array(word, { minLength: 1, maxLength: 30 }), { minLength: 1, maxLength: 5 });
    const sizes = fc.record({ lineSize: fc.integer({ min: 20, max: 90 }), pageSize: fc.integer({ min: 5, max: 20 }) });
    const property = fc.asyncProperty(paragraphs, sizes, async (given, options) => {
      const letter = given
        .map((words, i) => `${['', '- ', '## ', '> '][i % 4]}**{V}** ${words.join(' ')}`)
        .join('\n\n');
      const all = await pages('V\nvalue\n', letter, { options });
      const lines = all.flat().filter((line) => !/^ *Page \d+ of \d+$/.test(line));
      expect(ink(lines.join('\n')).replace('•', '')).toBe(given.map((words) => `value${words.join('')}`).join(''));
      expect(Math.max(...all.map(({ length }) => length))).toBeLessThanOrEqual(options.pageSize);
      expect(Math.max(...lines.map((line) => line.replaceAll('日', '..').length))).toBeLessThanOrEqual(
        options.lineSize,
      );
    });
    await fc.assert(property, { seed: 18, numRuns: 60 });
  });
});

describe('letters per group', () => {
  it('has the records as a table, and functions that the worksheet does not ask for', async () => {
    const letter = '{CUSTOMER} of {CITY}\n{TABLE}\n{CNT(ITEM)} items, {MAX(NET)} at most, {SUM(NET):ZZ9} in all';
    expect(await cells(ORDERS, letter, { worksheet: COLUMNS })).toEqual([
      [
        'Ash of Bath',
        'ITEM|NET',
        'Halyard|10.00',
        'Main|300.25',
        'Sheet|5.00',
        'Total|315.25',
        '3 items, 300.25 at most, 315 in all',
      ],
      ['Birch of York', 'ITEM|NET', 'Jib|200.50', 'Total|200.50', '1 items, 200.50 at most, 201 in all'],
    ]);
  });

  it.each([
    ['record', ['10.00', '5.00', '300.25', '200.50']],
    ['KIND', ['15.00', '300.25', '200.50']],
    ['group', ['315.25', '200.50']],
    ['report', ['515.75']],
  ])('adds up per %s', async (per, sums) => {
    const worksheet = [CONTROL, { field: 'KIND', sort: 'C2' }];
    expect((await pages(ORDERS, { per, text: '{SUM(NET)}' }, { worksheet })).flat()).toEqual(sums);
  });

  it('has subtotals for a deeper break', async () => {
    const worksheet = [CONTROL, ...show({ field: 'KIND', sort: 'C2' }, { field: 'NET', functions: ['SUM'] })];
    expect(await cells(ORDERS, '{TABLE}', { worksheet })).toEqual([
      ['KIND|NET', 'Rope|10.00', '5.00', 'Sum for Rope|15.00', 'Sail|300.25', 'Sum for Sail|300.25', 'Total|315.25'],
      ['KIND|NET', 'Sail|200.50', 'Sum for Sail|200.50', 'Total|200.50'],
    ]);
  });

  it('heads the groups of a deeper control field that has no column', async () => {
    const worksheet = [CONTROL, { field: 'KIND', sort: 'C2' }, ...show('ITEM')];
    const [, birch] = await cells(ORDERS, '{CNT(KIND)}\n{TABLE}', { worksheet });
    expect(birch).toEqual(['1', 'ITEM', 'KIND: Sail', 'Jib']);
  });

  it('goes on under its headings, and counts pages within each letter', async () => {
    const csv = `CUSTOMER,ITEM,NET\n${Array.from({ length: 9 }, (_, i) => `${i < 8 ? 'A' : 'B'},i${i},1`).join('\n')}\n`;
    expect(
      await cells(csv, { header: 'To {CUSTOMER}', text: '{TABLE}' }, { worksheet: COLUMNS, options: { pageSize: 10 } }),
    ).toEqual([
      ['To A', 'ITEM|NET', 'i0|1', 'i1|1', 'i2|1', 'i3|1', 'Page 1 of 3'],
      ['To A', 'ITEM|NET', 'i4|1', 'i5|1', 'i6|1', 'Page 2 of 3'],
      ['To A', 'ITEM|NET', 'i7|1', 'Total|8', 'Page 3 of 3'],
      ['To B', 'ITEM|NET', 'i8|1', 'Total|1'],
    ]);
  });

  it("prints a footer's own page number at the foot, and starts a page where told", async () => {
    const letter = { text: 'One\n{NEW-PAGE}\nTwo', footer: '{*PAGE-NUMBER}/{*PAGE-COUNT}' };
    const [one, two] = await pages(PEOPLE, letter, { options: { pageSize: 5 } });
    expect([one, two]).toEqual([
      ['One', '', '', '', '1/2'],
      ['Two', '', '', '', '2/2'],
    ]);
  });

  it("warns where a placeholder hides the other records' values", async () => {
    const { warnings } = await printed(ORDERS, { worksheet: [CONTROL], letter: '{CITY} {ITEM}' });
    expect(warnings).toMatchObject([
      { code: 'letter-varies', message: expect.stringContaining('1 letter differ in ITEM') },
    ]);
  });

  it.each(['record', 'group', 'report'])('says that there is no record for a letter per %s', async (per) => {
    const more = { worksheet: COLUMNS, selection: 'NET < 0' };
    expect(await pages(ORDERS, { per, text: '{CITY} {SUM(NET)}\n{TABLE}' }, more)).toEqual([
      ['There are no records to report.'],
    ]);
  });
});

describe('outputs', () => {
  it("gives data formats the table's fields, then the text's", async () => {
    const transaction = { worksheet: COLUMNS, letter: '{CITY} {*DATX} {*PAGE-NUMBER}\n{TABLE}' };
    expect((await json(ORDERS, transaction)).fields.map(({ name }) => name)).toEqual(['ITEM', 'NET', 'CITY']);
    expect(await rows(PEOPLE, { letter: '{LAST} {FIRST} {LAST}' })).toEqual([
      ['Quill', 'Ada'],
      ['Reed', 'Bo'],
    ]);
  });

  it('says on each page that records were edited', async () => {
    const changes = [{ record: 2, field: 'LAST', value: 'Read' }];
    const all = pagesOf(await (await report(PEOPLE, { letter: '{LAST}' }, { changes })).text());
    expect(all.map((page) => [page[0], /edited/i.test(page.at(-1))])).toEqual([
      ['Quill', true],
      ['Read', true],
    ]);
  });

  it('has the same pages in the PDF, inside its margins', async () => {
    const text = `# {CUSTOMER}\n\n${'Some **bold** and *italic* words, IN CAPITALS TOO, ***run*** on. '.repeat(12)}\n\n{TABLE}`;
    const transaction = { worksheet: COLUMNS, letter: { text, footer: 'Foot' }, options: { pageSize: 16 } };
    const bytes = await (await report(ORDERS, transaction, { format: 'pdf' })).bytes();
    const { pages: sheets } = await readPdf(bytes);
    const { pages: plain } = await printed(ORDERS, transaction);
    expect(sheets.map((sheet) => ink(sheet.text))).toEqual(plain.map((page) => ink(page.join('\n'))));
    expect(
      sheets.flatMap(({ texts, width }) => texts.filter(({ left, right }) => left < 70 || right > width - 70)),
    ).toEqual([]);
    expect(Buffer.from(bytes).toString('latin1')).toContain('SourceSans3-SemiboldIt');
  });
});

describe('faults', () => {
  it.each([
    ['Dear {CUSTMER}', 'unknown-field', 'CUSTMER', 'CUSTOMER'],
    ['{{ SUM(NETT) }}', 'unknown-field', 'NETT', 'NET'],
    ['{NET-SUM}', 'unknown-field', 'NET-SUM', 'SUM(NET)'],
    ['{COUNT(ITEM)}', 'unknown-field', 'COUNT(ITEM)', 'CNT(ITEM)'],
    ['{NET|ZZ9}', 'unknown-field', 'NET|ZZ9', 'NET:ZZ9'],
    ['{TODAY}', 'unknown-field', 'TODAY', '*DATX'],
    ['{NET:QQ}', 'bad-mask', 'QQ', undefined],
    ['{NET(1)}', 'bad-index', 'NET(1)', undefined],
    ['{SUM(CITY)}', 'type-mismatch', '{SUM(CITY)}', undefined],
    ['a {CITY', 'bad-placeholder', '{', undefined],
    ['a {}', 'bad-placeholder', '{}', undefined],
    ['a {TABLE}', 'bad-placeholder', 'TABLE', undefined],
    ['{TABLE}', 'bad-placeholder', '{TABLE}', undefined],
  ])('locates %s', async (letter, code, marked, fix) => {
    const [found, ...others] = await diagnosticsOf(() => report(ORDERS, { letter }));
    const start = found.column - (found.excerptColumn ?? 1);
    expect([found.code, found.excerpt.slice(start, start + found.length), found.fix, others]).toEqual([
      code,
      marked,
      fix,
      [],
    ]);
  });

  it.each([
    [{ type: 'letter' }, 'empty-report'],
    [{ letter: { per: 'group', text: 'x' } }, 'bad-value'],
    [{ letter: { per: 'CITY', text: 'x' } }, 'bad-value'],
    [{ letter: 'x', level: 'summary' }, 'bad-value'],
    [{ letter: { text: 'x', footer: '{TABLE}' } }, 'bad-placeholder'],
    [{ letter: { text: 'x', footer: 'a\nb\nc\nd' }, options: { pageSize: 5 } }, 'page-size'],
    [{ letter: '> '.repeat(5000) }, 'limit'],
    [{ letter: '_a *'.repeat(5000) }, 'limit'],
    [{ letter: 'a'.repeat(50_001) }, 'limit'],
  ])('refuses case %#', async (transaction, code) => {
    expect((await diagnosticsOf(() => report(ORDERS, transaction))).map((each) => each.code)).toEqual([code]);
  });

  it('answers any text with pages or a diagnostic', async () => {
    const pieces = [
      '{NET}',
      '{CITY?}',
      '{',
      '}',
      '\\',
      '\n',
      '\n\n',
      '    ',
      '- ',
      '1. ',
      '> ',
      '#',
      '*',
      '|',
      '|-|',
      '`',
      '```',
      '<br>',
      'word',
      '{TABLE}',
      '{NEW-PAGE}',
      '---',
      '[ ] ',
      '&#0;',
      '\u0301',
      '{*PAGE-COUNT}',
      'x'.repeat(25),
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((some) => some.join(''));
    const property = fc.asyncProperty(texts, fc.constantFrom('plain', 'markdown'), async (text, markup) => {
      const transaction = { worksheet: COLUMNS, letter: { text, markup }, options: { lineSize: 24, pageSize: 6 } };
      const outcome = await printed(ORDERS, transaction).catch((thrown) => thrown);
      if (outcome instanceof Error) return void expect(outcome.name, outcome.stack).toBe('FanfoldError');
      expect(
        outcome.pages.filter(
          (page) => page.length > 6 || page.some((line) => line.replaceAll('\u0301', '').length > 24),
        ),
      ).toEqual([]);
    });
    await fc.assert(property, { seed: 18, numRuns: 150 });
  });
});
