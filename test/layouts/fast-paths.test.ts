// Each quick way from a result to bytes, beside the general one.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  dateText,
  LAST_DAY,
  parseNotebook,
  planTransaction,
  runPlan,
  tableOf,
  valueAt,
  valueText,
} from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { ByteWriter } from '../../layouts/cells/byte-writer.ts';
import { putDate } from '../../layouts/cells/digits.ts';
import { recordContent } from '../../layouts/cells/field-content.ts';
import { printedTexts } from '../../layouts/cells/printer.ts';
import { displayWidth, widestLine, wrapped } from '../../layouts/cells/wrap.ts';
import { csvField, render, standardPages } from '../../layouts/index.ts';
import { paginate } from '../../layouts/pages/paginate.ts';
import { keyContent, keyTexts } from '../../layouts/standard/labels.ts';
import { writeText } from '../../layouts/text/write-text.ts';
import { notebookText, show } from '../support/run.ts';

const RUNS = { seed: 1974, numRuns: 80 };
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const orEmpty = (arbitrary) => fc.oneof({ weight: 5, arbitrary }, fc.constant(''));

const ASCII = [...'abcXYZ019 ,;"=-+\\|:'];
const OTHERS = [...'éßж山カ€©\u00a0\u3000\u0301\u200b\ufeff\u212b＝😀\t\n\u007f'];
const texts = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 9 });
const amounts = (digits) =>
  fc
    .tuple(fc.constantFrom('', '', '-'), fc.integer({ min: 0, max: digits }), fc.bigInt(0n, 10n ** 20n))
    .map(([sign, count, n]) => {
      const units = String(n % 10n ** BigInt(count)).padStart(4, '0');
      return `${sign}${units.slice(0, -3)}.${units.slice(-3)}`;
    });
const instants = fc.date({ min: new Date('1583-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });

const NUMBER_OUTPUTS = [
  {},
  {},
  { decimals: 0 },
  { decimals: 5 },
  { length: 3, decimals: 1 },
  { sign: false },
  { printZero: false },
  ...['ZZZ,ZZZ,ZZ9.99-', '*€ZZZ,ZZ9.9999', '+9(6)', 'ZZZ', "SZZ9'1'9.9", '--,---,--9.99', 'HHHH'].map((mask) => ({
    mask,
  })),
];

const cases = fc
  .record({
    units: fc.constantFrom(ASCII, [...ASCII, ...OTHERS]),
    digits: fc.constantFrom(4, 9, 15, 19),
    clock: fc.constantFrom(19, 21),
  })
  .chain(({ units, digits, clock }) =>
    fc.record({
      records: fc.array(
        fc.record({
          K: fc.constantFrom('', 'Ash', ' Birch', units.at(-16)),
          T: texts(units),
          N: orEmpty(amounts(digits)),
          I: orEmpty(fc.integer().map(String)),
          D: orEmpty(instants.map((date) => date.toISOString().slice(0, 10))),
          W: orEmpty(instants.map((date) => date.toISOString().slice(0, clock))),
        }),
        { minLength: 1, maxLength: 30, size: 'max' },
      ),
      copies: fc.constantFrom(1, 1, 12),
      order: fc.shuffledSubarray(['K', 'T', 'N', 'I', 'D', 'W'], { minLength: 6 }),
      levels: fc.nat(2),
      number: fc.constantFrom(...NUMBER_OUTPUTS),
      length: maybe(fc.integer({ min: 2, max: 8 })),
      suppressIdentical: maybe(fc.boolean()),
      isSummary: fc.nat(3).map((n) => n === 3),
      selection: maybe(fc.constant('I > 0')),
      options: fc.record({
        pageSize: fc.constantFrom(12, 17, 400),
        dates: fc.constantFrom('iso', 'dmy', 'mdy'),
        decimal: fc.constantFrom('.', ','),
        legacy: fc.boolean(),
      }),
    }),
  );

async function run(files, transaction) {
  const { document } = parseNotebook(notebookText(files, transaction), 'test').notebook;
  const { plan, diagnostics } = await planTransaction(document, 0, createCatalog(document, {}));
  if (!plan) throw new Error(diagnostics[0].message);
  return runPlan(plan, { environment: { now: 0 } });
}

function resultOf({
  records,
  copies,
  order,
  levels,
  number,
  length,
  suppressIdentical,
  isSummary,
  selection,
  options,
}) {
  const line = (record) => Object.values(record).map((value) => `"${value.replaceAll('"', '""')}"`);
  const csv = `K,T,N,I,D,W\n${records
    .map((record) => `${line(record)}\n`)
    .join('')
    .repeat(copies)}`;
  const fields = Object.entries({ K: 'A', T: 'A', N: 'N17.3', I: 'I4', D: 'D', W: 'T' }).map(([name, format]) => ({
    name,
    format,
  }));
  const own = { T: { length, suppressIdentical }, N: { ...number, functions: ['MAX'] } };
  const worksheet = show(
    ...order.map((field, i) => ({ field, ...own[field], sort: i < levels ? `C${i + 1}` : undefined })),
  );
  const transaction = { worksheet, selection, options, level: isSummary ? 'summary' : undefined };
  return run({ F: { csv, fields } }, transaction);
}

const forEachResult = (check) =>
  fc.assert(
    fc.asyncProperty(cases, async (each) => void (await check(await resultOf(each)))),
    RUNS,
  );

/** Expects a content to have the width, the characters and the lines of some printed texts. */
function expectTexts(content, { texts: printed, codes }) {
  const width = Math.max(0, ...printed.map(widestLine));
  const [characters, out] = [new Set(), new ByteWriter()];
  const cell = content.fit(width, characters);
  const found = Array.from(codes, (_, index) =>
    Array.from({ length: cell.lines(index) }, (__, line) => [cell.write(index, line, out), decoder.decode(out.take())]),
  );
  const linesOf = (text) => (/^ +$|[^ \t\r\n]/.test(text) ? wrapped(text, width) : []);
  expect(content.width).toBe(width);
  expect(found).toEqual(Array.from(codes, (code) => linesOf(printed[code]).map((line) => [displayWidth(line), line])));
  expect(characters).toEqual(
    new Set(
      printed
        .flatMap(linesOf)
        .join('')
        .match(/[^ -~]/gu),
    ),
  );
}

const textOf = (pages) => Array.from(writeText(pages), (chunk) => decoder.decode(chunk)).join('');
const bytesOf = async (result, settings) =>
  decoder.decode(await new Response((await render(result, settings)).body).arrayBuffer());

function expectSameText(result) {
  const [pages, others] = [standardPages(result), standardPages(result)];
  const bySpans = (index) => textOf({ layout: others.layout, count: 1, draw: () => others.draw(index) });
  const backwards = Array.from({ length: pages.count }, (_, i) => bySpans(pages.count - 1 - i));
  expect(textOf(pages)).toBe(backwards.reverse().join('\f'));
}

describe('cells', () => {
  it('print each value and each key as its printer does', () =>
    forEachResult((result) => {
      for (const field of result.fields)
        for (const leastInPlace of [0, Infinity])
          expectTexts(recordContent(field, result, leastInPlace), printedTexts({ field, ...field.values() }, result));
      for (const { control } of result.levels) expectTexts(keyContent(control, result), keyTexts(control, result));
    }));

  it("print a long file's values in place, and then gathered", async () => {
    const line = (i) =>
      `${(i * 7919) % 5003},${i === 4321 ? 1e9 : i % 11 ? i : ''},t${i === 4321 ? 'long' : i % 977},2020-01-01T00:00:00${i === 4321 ? '.5' : ''}\n`;
    const csv = `K,N,T,W\n${Array.from({ length: 5000 }, (_, i) => line(i)).join('')}`;
    // Each column's widest value is in one record, which the last selection leaves out.
    for (const [sort, selection] of [['S1'], [], ['S1', 'N < 99999999 OR K < 9']]) {
      const result = await run(csv, { worksheet: show({ field: 'K', sort }, 'N', 'T', 'W'), selection });
      for (const field of result.fields)
        expectTexts(recordContent(field, result), printedTexts({ field, ...field.values() }, result));
      expectSameText(result);
    }
  });

  it('know the calendar', () => {
    const view = new DataView(new ArrayBuffer(10));
    const wrong = [];
    for (let day = 0; day <= LAST_DAY; day += day < 1500 || day > LAST_DAY - 400 ? 1 : 97) {
      putDate(view, 0, day, 'iso');
      if (decoder.decode(view) !== dateText(day)) wrong.push(day);
    }
    expect(wrong).toEqual([]);
  });
});

describe('plain text', () => {
  it('is the same by columns as by spans, and for a page drawn alone', () => forEachResult(expectSameText));

  it('has the page starts that a look at every entry finds', () =>
    forEachResult((result) => {
      const { parts } = standardPages(result);
      const listed = (starts) => Array.from({ length: starts.length }, (_, i) => starts.at(i));
      const ruled = { ...parts, newPages: new Map([[parts.list, {}]]) };
      expect(listed(paginate(parts, []))).toEqual(listed(paginate(ruled, [])));
    }));
});

describe('data formats', () => {
  it('spell each value as its text is spelled', () =>
    forEachResult(async (result) => {
      const { columns, length } = tableOf(result);
      const each = (spell) =>
        Array.from({ length }, (_, index) =>
          columns.map(({ vector, format, name }) =>
            spell(valueText(valueAt(vector, index, format), format), format, name),
          ),
        );
      for (const delimiter of [',', ':']) {
        const field = (text, { type }) => (/[NI]/.test(type) ? text : csvField(text, delimiter));
        const lines = [columns.map(({ name }) => name), ...each(field)].map(
          (own) => `${own.join(delimiter) || '""'}\n`,
        );
        expect(await bytesOf(result, { format: 'csv', delimiter })).toBe(lines.join(''));
      }
      const member = (text, { type }, name) => `"${name}":${!text ? null : type === 'I' ? text : JSON.stringify(text)}`;
      expect(await bytesOf(result, { format: 'jsonl' })).toBe(
        each(member)
          .map((own) => `{${own}}\n`)
          .join(''),
      );
    }));
});

it.each(['text', 'csv', 'json', 'jsonl'])('a borrowed chunk of %s lasts while the next is made', async (format) => {
  const csv = `T\n${Array.from({ length: 20_000 }, (_, i) => `${i} ${'x'.repeat(50)}\n`).join('')}`;
  const result = await run(csv, { worksheet: show('T') });
  let [text, last] = ['', new Uint8Array()];
  for await (const chunk of (await render(result, { format, borrows: true })).body) {
    text += decoder.decode(last);
    last = chunk;
  }
  expect(text.length).toBeGreaterThan(3 << 18);
  expect(text + decoder.decode(last)).toBe(await bytesOf(result, { format }));
});
