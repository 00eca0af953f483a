import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError, parseFormat } from '../../core/index.ts';
import { column, read } from './reading.ts';

const holds = (property, numRuns = 150) => fc.assert(property, { seed: 20_240_131, numRuns });
const outcome = (reading) =>
  reading.catch((thrown) => {
    if (thrown instanceof FanfoldError) return { refused: thrown.diagnostics[0] };
    throw thrown;
  });

test('what is written as CSV reads back', async () => {
  const texts = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 14 });
  const cell = fc.oneof({ arbitrary: texts('ab#-!é😀 '), weight: 6 }, texts('a,;|\t"\r\n '));
  const table = fc
    .integer({ min: 1, max: 4 })
    .chain((width) =>
      fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 60, size: 'max' }),
    );
  const [delimiters, ends] = [fc.constantFrom(...',;|\t '), fc.constantFrom('\n', '\r\n', '\r')];
  await holds(
    fc.asyncProperty(table, delimiters, ends, fc.boolean(), async (records, delimiter, end, ended) => {
      const names = records[0].map((_, i) => `C${i}`);
      const kept = records.filter((record) => record.some((text) => text.trim()));
      const written = (text) =>
        /["\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
      const csv = [names, ...kept].map((record) => record.map(written).join(delimiter)).join(end) + (ended ? end : '');
      const found = await read(csv, { delimiter, fields: names.map((name) => ({ name, format: { type: 'A' } })) });
      expect(found.rows).toEqual(kept.map((record) => record.map((text) => text.replace(/ +$/, ''))));
      expect(found.codes).toEqual([]);
    }),
  );
});

test('many texts that differ in one byte, at any length, stay apart across blocks', async () => {
  const texts = Array.from({ length: 30_000 }, (_, i) => `${'x'.repeat(i % 23)}${(i % 9973).toString(36)}.`);
  const twice = [...texts, 'a', 'a\0', ...texts];
  expect((await column(twice)).values).toEqual(twice);
});

test('the fast number path agrees with the general one', async () => {
  const number = fc.oneof(
    { arbitrary: fc.stringMatching(/^-?(0|[1-9]\d{0,9})(\.\d{0,7})?$/), weight: 20 },
    fc.stringMatching(/^-?9{13,17}$/),
    fc.stringMatching(/^[-+.0e1]{1,4}$/),
    { arbitrary: fc.stringMatching(/^[-$(]?[1-9]\d?(,\d{3})?(\.\d{1,3})?[%)-]?$/), weight: 8 },
    fc.constantFrom('', 'NA', '-', 'null'),
  );
  const formats = fc.constantFrom(undefined, undefined, 'N10.7', 'N6.2', 'P20.8');
  await holds(
    fc.asyncProperty(
      fc.array(number, { maxLength: 6 }),
      formats,
      fc.constantFrom('.', ','),
      fc.boolean(),
      async (numbers, format, decimal, given) => {
        const texts = numbers.map((text) => text.replace(/[.,]/g, (mark) => (mark === decimal ? '.' : ',')));
        const spec = {
          decimal: given ? decimal : undefined,
          fields: [{ name: 'V', format: format && parseFormat(format) }],
        };
        // Padding changes no value, but only the general path takes so much of it.
        const [fast, general] = await Promise.all(
          [texts, texts.map((text) => text + ' '.repeat(500))].map(async (each) => {
            const { refused, warnings, ...found } = await outcome(column(each, spec));
            return refused?.message ?? { ...found, warnings: warnings.map(({ message }) => message) };
          }),
        );
        expect(fast).toEqual(general);
      },
    ),
    300,
  );
});

test('amounts and times read back from the ways of many countries', async () => {
  const locale = fc.constantFrom('en-US', 'de-DE', 'de-CH', 'fr-FR', 'en-IN', 'sv-SE', 'pt-BR', 'nl-NL', 'en-GB');
  const cents = fc.array(fc.integer({ min: -2e9, max: 2e9 }), { minLength: 1, maxLength: 5 });
  const currency = fc.constantFrom({}, { style: 'currency', currency: 'EUR', currencySign: 'accounting' });
  await holds(
    fc.asyncProperty(locale, cents, currency, async (tag, amounts, style) => {
      const { format } = new Intl.NumberFormat(tag, { ...style, minimumFractionDigits: 2 });
      const { values } = await column(amounts.map((amount) => format(amount / 100)));
      expect(values).toEqual(amounts.map((amount) => (amount / 100).toFixed(2)));
    }),
  );
  const seconds = fc.array(fc.nat(2e9), { maxLength: 4 });
  const month = fc.constantFrom('numeric', 'short', 'long');
  await holds(
    fc.asyncProperty(
      fc.constantFrom('en-US', 'en-GB', 'de-DE', 'fr-FR', 'es-ES'),
      seconds,
      month,
      async (tag, all, name) => {
        const times = [1_706_700_001, ...all].map((second) => new Date(1000 * second));
        const day = new Intl.DateTimeFormat(tag, { timeZone: 'UTC', year: 'numeric', month: name, day: 'numeric' });
        const clock = new Intl.DateTimeFormat(tag, { timeZone: 'UTC', timeStyle: 'medium' });
        const { values } = await column(times.map((time) => `${day.format(time)} ${clock.format(time)}`));
        expect(values).toEqual(times.map((time) => time.toISOString().slice(0, 19)));
      },
    ),
  );
});

test('a damaged file ends in a result or a diagnostic', async () => {
  const sample = [
    ...Buffer.from(
      'Sales\r\n\r\nId,Name,Day,Sum\r\n1,"Doe, ""Jo""",2024-01-31 10:00,1.200\r\n2,Zoë,2024-02-29,-1e3\r\n3,,5 Mar 24,($7)\r\n\r\n* Note\r\n',
    ),
  ];
  const byte = fc.oneof(fc.constantFrom(...Buffer.from('",;\t\r\n .-0e')), fc.nat(255));
  const edits = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(30), fc.array(byte, { maxLength: 3 })), {
    maxLength: 4,
  });
  const keys = fc.record(
    {
      header: fc.boolean(),
      skip: fc.nat(2),
      footer: fc.nat(5),
      decimal: fc.constant(','),
      dates: fc.constant('dmy'),
      fields: fc.constant([{ name: 'Sum', format: parseFormat('N4.2') }]),
    },
    { requiredKeys: [] },
  );
  const seen = new Set();
  await holds(
    fc.asyncProperty(edits, keys, async (changes, spec) => {
      const bytes = changes.reduce((all, [at, count, added]) => all.toSpliced(at, count, ...added), sample);
      const { refused, warnings = [] } = await outcome(read(Uint8Array.from(bytes), spec));
      seen.add(refused?.code ?? 'read');
      for (const { message } of refused ? [refused] : warnings) expect(message).not.toMatch(/undefined|NaN/);
    }),
    500,
  );
  expect([...seen]).toEqual(expect.arrayContaining(['read', 'open-quote', 'extra-field', 'bad-data']));
});
