// Pagination on made-up layouts, in which each printed line says what it is: L3.0 is the first line of entry 3.
// To search further: PAGE_RUNS=20000 PAGE_SEED=7 npx vitest run test/layouts/pagination
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError } from '../../core/index.ts';
import { lookNamed } from '../../layouts/looks/look.ts';
import { Pages } from '../../layouts/pages/draw.ts';
import { item } from '../../layouts/pages/layout.ts';
import { paginate } from '../../layouts/pages/paginate.ts';
import { paperFor } from '../../layouts/pages/paper.ts';

const numRuns = Number(process.env.PAGE_RUNS ?? 600);
const seed = Number(process.env.PAGE_SEED ?? 1);

const mostly = (usual, rare, odds = 5) => fc.oneof({ weight: odds, arbitrary: fc.constant(usual) }, rare);
const rule = mostly(undefined, fc.oneof(fc.constant(true), fc.integer({ min: 1, max: 8 })), 9);
const shape = (least, most) => fc.record({ lines: fc.integer({ min: least, max: most }), before: rule, after: rule });
const models = fc.record({
  rows: fc.integer({ min: 6, max: 30 }),
  // For each entry, how many lines its text wraps to, and the outermost level that it starts.
  entries: fc.array(fc.record({ lines: mostly(1, fc.integer({ min: 2, max: 40 }), 12), starts: fc.nat(7) }), {
    maxLength: 40,
    size: 'max',
  }),
  levels: fc.array(
    fc.record({
      header: shape(0, 2),
      footer: shape(0, 3),
      spaced: fc.boolean(),
      restarts: mostly(false, fc.constant(true), 7),
    }),
    { maxLength: 3 },
  ),
  title: fc.nat(2),
  header: fc.nat(2),
  pageFooter: mostly(0, fc.nat(2), 1),
  preface: mostly({ lines: 0 }, shape(1, 12), 2),
  list: shape(1, 2),
  ending: shape(1, 2),
  appendix: mostly({ lines: 0 }, shape(1, 12), 2),
  forward: fc.boolean(),
});

function build(model) {
  const newPages = new Map();
  const element = (name, { lines, before, after }, heights = []) => {
    const height = (index) => heights[index] ?? 1;
    const write = (index, part, out) => (part < height(index) ? (out.text(`${name}${index}.${part}`), 1) : 0);
    const own = { mostLines: Math.max(1, ...heights), lines: height, write };
    const line = (row) => ({
      items: [
        item(
          0,
          9,
          'plain',
          row
            ? { mostLines: 1, lines: () => 1, write: (index, _, out) => (out.text(`${name}${index}.+${row}`), 1) }
            : own,
        ),
      ],
    });
    const made = Array.from({ length: lines }, (_, row) => line(row));
    if (before || after) newPages.set(made, { before, after });
    return made;
  };
  const { length } = model.entries;
  const startsOf = (depth) =>
    Int32Array.from([...model.entries.flatMap(({ starts }, i) => (!i || starts <= depth ? [i] : [])), length]);
  const groupings = model.levels.map(({ header, footer, spaced, restarts }, depth) => ({
    ...{ spaced, restarts, starts: startsOf(depth) },
    header: element(`H${'abc'[depth]}`, header),
    continued: element(`again${'abc'[depth]}`, { lines: header.lines }),
    footer: element(`F${'abc'[depth]}`, footer),
  }));
  const forward = {
    starts: groupings[0]?.starts ?? Int32Array.of(0, length),
    carried: element('carried', { lines: 1 }),
    brought: element('brought', { lines: 1 }),
  };
  return {
    ...{
      newPages,
      groupings,
      entries: length,
      width: 40,
      characters: new Set(),
      folio: { number: 0, count: 0, digits: 4 },
    },
    ...Object.fromEntries(
      ['title', 'header', 'pageFooter'].map((name) => [name, element(name, { lines: model[name] })]),
    ),
    paper: paperFor(40, { pageSize: model.rows }, lookNamed()),
    preface: element('P', model.preface),
    list: element(
      'L',
      model.list,
      model.entries.map(({ lines }) => lines),
    ),
    ending: element('E', model.ending),
    appendices: model.appendix.lines ? [element('A', model.appendix)] : [],
    forward: model.forward ? forward : undefined,
  };
}

/** Every line that must print once, in order. */
function body(model, { groupings }) {
  const lines = (name, index, count, parts = 1) =>
    count
      ? [
          ...Array.from({ length: parts }, (_, i) => `${name}${index}.${i}`),
          ...Array.from({ length: count - 1 }, (_, i) => `${name}${index}.+${i + 1}`),
        ]
      : [];
  const edges = (letter, key, entry, back) =>
    groupings.map(({ starts }, depth) =>
      starts.includes(entry)
        ? lines(letter + 'abc'[depth], starts.indexOf(entry) - back, model.levels[depth][key].lines)
        : [],
    );
  return [
    lines('P', 0, model.preface.lines),
    model.entries.map((entry, i) => [
      edges('H', 'header', i, 0),
      lines('L', i, model.list.lines, entry.lines),
      edges('F', 'footer', i + 1, 1).reverse(),
    ]),
    lines('E', 0, model.ending.lines),
    lines('A', 0, model.appendix.lines),
  ].flat(4);
}

function drawn(layout) {
  const pages = new Pages(layout, paginate(layout, []), '', lookNamed());
  return Array.from({ length: pages.count }, (_, index) => {
    const { spans, count, text, rows } = pages.draw(index);
    const lines = spans
      .slice(0, count)
      .map(({ row, from, to }) => ({ row, text: Buffer.from(text.bytes.subarray(from, to)).toString() }));
    const all = lines.map((line) => line.text);
    return { ...layout.folio, rows, lines, all, own: all.filter((each) => /^[A-Z]/.test(each)) };
  });
}

function forAll(check, arbitrary = models) {
  let laidOut = 0;
  const property = fc.property(arbitrary, (model) => {
    const layout = build(model);
    let pages;
    try {
      pages = drawn(layout);
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      return void expect([thrown.diagnostics[0].code, model.rows < 10]).toEqual(['page-size', true]);
    }
    laidOut++;
    check(pages, model, layout);
  });
  fc.assert(property, { seed, numRuns });
  expect(laidOut).toBeGreaterThan(0.8 * numRuns);
}

const indexOf = (text) => Number(/\d+/.exec(text)[0]);
const roomy = models.map((model) => ({
  ...model,
  rows: model.rows + 30,
  entries: model.entries.map((entry) => ({ ...entry, lines: 1 + (entry.lines % 3) })),
}));

test('every line prints once and in order, on pages that are neither blank nor too long', () =>
  forAll((pages, model, layout) => {
    expect(pages.flatMap(({ own }) => own)).toEqual(body(model, layout));
    for (const { own, rows, lines, all } of pages) {
      expect(own.length).toBeGreaterThan(0);
      expect(rows).toBeLessThanOrEqual(model.rows);
      expect(lines.filter(({ row }, i) => row >= rows || row <= lines[i - 1]?.row)).toEqual([]);
      const count = (name) => all.filter((text) => text.startsWith(name)).length;
      expect([count('title'), count('pageFooter')]).toEqual([model.title, model.pageFooter]);
      if (own.some((text) => /^[HLF]/.test(text))) expect(count('header')).toBe(model.header);
      if (model.pageFooter) expect(lines.at(-1).row).toBe(model.rows - 1);
    }
  }));

test('what is carried forward is brought forward, and covers the entries so far', () =>
  forAll((pages, model) => {
    const forwarded = (page, name) => page?.all.filter((text) => text.startsWith(name)).map(indexOf) ?? [];
    pages.forEach((page, i) => {
      const last = pages
        .slice(0, i + 1)
        .flatMap(({ own }) => own)
        .findLast((text) => text[0] === 'L');
      expect(forwarded(page, 'carried')).toEqual(forwarded(pages[i + 1], 'brought'));
      for (const entry of forwarded(page, 'carried')) expect(entry).toBe(indexOf(last));
      const next = pages[i + 1]?.own[0];
      if (
        model.forward &&
        next?.[0] === 'L' &&
        last &&
        model.entries[indexOf(next)].starts > 0 &&
        pages[i + 1].number > 1
      )
        expect(forwarded(page, 'carried')).toHaveLength(1);
    });
  }));

test('where a record fits on a page, no header is stranded, no total is alone, and an open group is named again', () =>
  forAll((pages, model, { groupings }) => {
    const isAsked =
      [model.ending, ...model.levels.map(({ footer }) => footer)].some(({ before }) => before) ||
      model.levels.some(({ restarts }) => restarts);
    for (const { own, all } of pages) {
      expect(own.at(-1)[0]).not.toBe('H');
      if (!isAsked && model.entries.length) expect(own[0][0]).not.toMatch(/[FE]/);
      if (own[0][0] !== 'L') continue;
      const open = groupings.filter(({ starts, header }) => header.length && !starts.includes(indexOf(own[0])));
      expect(all.filter((text) => /^again.*\.0$/.test(text))).toHaveLength(open.length);
    }
  }, roomy));

test('an element starts or ends its page if it says so, and a group that restarts has its own numbers', () =>
  forAll((pages, model) => {
    const shapes = { L: model.list, E: model.ending, A: model.appendix, P: model.preface };
    model.levels.forEach(({ header, footer }, depth) =>
      Object.assign(shapes, { [`H${'abc'[depth]}`]: header, [`F${'abc'[depth]}`]: footer }),
    );
    pages.forEach(({ own, number, count }, page) => {
      expect(count).toBe(pages[page + 1]?.number > 1 ? pages[page + 1].count : number);
      own.forEach((text, at) => {
        const [name] = /^\D+/.exec(text);
        const level = model.levels['abc'.indexOf(name[1])];
        if (!text.endsWith('.0')) return;
        const earlier = own.slice(0, at).filter((each) => each[0] !== 'H');
        if (shapes[name].before === true || (name[0] === 'H' && level.restarts)) expect(earlier).toEqual([]);
        if (name[0] === 'H' && level.restarts) expect(number).toBe(1);
        const later = own.slice(at + 1).filter((each) => /^[HLA].*\.0$/.test(each));
        if (shapes[name].after === true && name[0] !== 'H') expect(later).toEqual([]);
      });
    });
  }, roomy));

test.each([
  [{ before: 4 }, ['L0 L1 L2 A0']],
  [{ before: 5 }, ['L0 L1 L2', 'A0']],
])('an appendix with %j, where 4 lines are left', (rule, expected) => {
  const model = {
    rows: 8,
    entries: Array(3).fill({ lines: 1, starts: 9 }),
    levels: [],
    title: 0,
    header: 0,
    pageFooter: 0,
  };
  const layout = build({
    ...model,
    preface: { lines: 0 },
    list: { lines: 1 },
    ending: { lines: 0 },
    appendix: { lines: 1, ...rule },
  });
  expect(drawn(layout).map(({ own }) => own.join(' ').replaceAll('.0', ''))).toEqual(expected);
});

test.each([
  [1, ['L0 L1 L2 L3 L4', 'L5']],
  [2, ['L0 L1 L2 L3', 'L4 L5']],
])('a page ends after an entry that leaves at most %d of its lines blank', (after, expected) => {
  const model = {
    rows: 6,
    entries: Array(6).fill({ lines: 1, starts: 9 }),
    levels: [],
    title: 0,
    header: 0,
    pageFooter: 0,
  };
  const layout = build({
    ...model,
    preface: { lines: 0 },
    list: { lines: 1, after },
    ending: { lines: 0 },
    appendix: { lines: 0 },
  });
  expect(drawn(layout).map(({ own }) => own.join(' ').replaceAll('.0', ''))).toEqual(expected);
});
