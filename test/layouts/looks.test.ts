import { describe, expect, test } from 'vitest';
import { luminance, NAMED_COLOURS } from '../../layouts/looks/colours.ts';
import { MONO_ADVANCE } from '../../layouts/looks/ink.ts';
import { lookNamed } from '../../layouts/looks/look.ts';
import { Painter } from '../../layouts/looks/painter.ts';
import { drawingOf, pageHolds } from '../../layouts/pages/drawing.ts';
import { writeText } from '../../layouts/text/write-text.ts';
import { show } from '../support/run.ts';
import { printed } from './read-back.ts';
import { chart, joined, LOGO, specimen } from './specimen.ts';

const LOOKS = ['business', 'ledger', 'greenbar'];

function contrast(a, b) {
  const [dark, light] = [a, b].map(luminance).sort((x, y) => x - y);
  return (light + 0.05) / (dark + 0.05);
}

function painted(lines, settings) {
  const pages = specimen(lines, settings);
  const [painter, page] = [new Painter(pages.layout), pages.draw(0)];
  const edges = painter.edges(page);
  const spans = page.spans.slice(0, page.count);
  return { painter, page, edges, spans, paper: pages.layout.paper, inks: spans.map((span) => painter.ink(span)) };
}

describe.each(LOOKS)('the look %s', (name) => {
  const { texts, shades, bars } = lookNamed(name);
  const grounds = ['#ffffff', bars?.fill, ...Object.values(shades).map(({ fill }) => fill)].filter(Boolean);

  test('can be read in each colour on each of its grounds', () => {
    const colours = [...Object.values(texts).map(({ colour }) => colour), ...Object.values(NAMED_COLOURS)];
    for (const colour of colours)
      for (const ground of grounds) expect(contrast(colour, ground), `${colour} on ${ground}`).toBeGreaterThan(4.5);
  });

  test('can be read in reverse and under the highlighter', () => {
    const named = ['neutral', ...Object.keys(NAMED_COLOURS)];
    const attributes = [
      ...named.flatMap((color) => [
        { color, blink: true },
        { color, blink: true, reverse: true },
      ]),
      ...[...named, '#ffff00', '#777777', '#000000'].map((color) => ({ color, reverse: true })),
    ];
    const { inks } = painted(
      attributes.map((each) => [{ text: 'x', attributes: each }]),
      { look: name },
    );
    expect(inks).toHaveLength(attributes.length);
    for (const { colour, ground } of inks)
      expect(contrast(colour, ground), `${colour} on ${ground}`).toBeGreaterThan(4.4);
  });

  test('prints the same lines of text as any other', async () => {
    const transaction = { worksheet: show('NAME', { field: 'N', functions: ['SUM'] }), options: { pageSize: 12 } };
    const csv = `NAME,N\n${'Ash,1\nBirch,20\n'.repeat(9)}`;
    expect((await printed(csv, { ...transaction, layout: name })).text).toBe((await printed(csv, transaction)).text);
  });
});

describe('an ink', () => {
  test('is its style with its attributes, and is shared by spans that look alike', () => {
    const { inks } = painted([
      [{ text: 'a', attributes: { bold: true, italic: true, color: 'red' } }],
      [{ text: 'b', attributes: { color: 'red', italic: true, bold: true } }],
      [{ text: 'c', style: 'heading', attributes: { bold: false, color: 'neutral', underline: true } }],
      [{ text: 'd', attributes: { hidden: true } }],
      [{ text: 'e', style: 'alternative' }],
    ]);
    expect(inks[0]).toMatchObject({ weight: 'boldItalic', colour: NAMED_COLOURS.red, underline: false });
    expect(inks[1]).toBe(inks[0]);
    expect(inks[2]).toMatchObject({ weight: 'regular', colour: lookNamed().texts.heading.colour, underline: true });
    expect(inks.slice(3)).toEqual([undefined, undefined]);
  });

  test('of monospaced type fits its column, however small the sheet', () => {
    const { inks, paper } = painted([[{ text: 'x' }]], {
      look: 'greenbar',
      options: { paper: 'A5', margins: { left: 80, right: 80 }, orientation: 'portrait' },
    });
    expect(inks[0].size).toBeLessThan(paper.fontSize);
    expect(inks[0].size * MONO_ADVANCE).toBeCloseTo(paper.columnWidth);
  });
});

describe('a page', () => {
  test('lets a title spread over free columns, and no further', () => {
    const { painter, spans, paper } = painted([
      [
        { text: 'LEFT', width: 4, style: 'title' },
        { text: 'beside', column: 21 },
      ],
      [{ text: 'MIDDLE', column: 10, width: 6, style: 'title', align: 'center' }],
    ]);
    expect(painter.room(spans[0]) / paper.columnWidth).toBeCloseTo(20);
    expect(painter.left(spans[2], painter.room(spans[2]))).toBeCloseTo(paper.margin);
  });

  test('shrinks the row of a rule, unless a text shares it', () => {
    const { edges, paper } = painted([
      [{ style: 'rule' }],
      [
        { text: 'Signed', width: 6 },
        { column: 8, style: 'rule' },
      ],
    ]);
    expect(edges[1] - edges[0]).toBeLessThan(paper.rowHeight);
    expect(edges[2] - edges[1]).toBeCloseTo(paper.rowHeight);
  });

  test('keeps the proportions of a logo, and gives a vector picture all of its place', () => {
    const lines = [[{ column: 30, align: 'right', picture: LOGO }], [], [{ picture: chart('x') }], [], [], []];
    const { painter, page, edges, paper } = painted(lines);
    const [logo, vector] = painter.pictures(page, edges);
    expect(logo.height).toBeCloseTo(2 * paper.rowHeight);
    expect(logo.width).toBeCloseTo(2 * logo.height);
    expect(logo.x + logo.width).toBeCloseTo(paper.width - paper.margin);
    expect(vector.width).toBeCloseTo(paper.width - 2 * paper.margin);
    expect(vector.height).toBeCloseTo(4 * paper.rowHeight);
  });

  test('of green-bar paper has tractor holes only where the margin has room', () => {
    const holes = (options) =>
      painted([[{ text: 'x' }]], { look: 'greenbar', options }).painter.paper.filter(({ round }) => round);
    expect(holes({})).toHaveLength(46);
    expect(holes({ margins: { right: 20 } })).toEqual([]);
  });

  test('on screen has no hidden text, and no markup from a picture', () => {
    const pages = specimen([
      [{ text: 'secret', attributes: { hidden: true } }],
      [{ picture: chart('<b>'), text: 'bars', style: 'alternative' }],
    ]);
    const { texts, pictures } = drawingOf(pages.draw(0), pages.layout.paper);
    expect(texts).toEqual([]);
    expect(pageHolds(pages.draw(0), 'secret')).toBe(false);
    expect(pictures[0].svg).toContain('>&lt;b&gt;</text>');
  });
});

describe('plain text', () => {
  const linesOf = (lines) =>
    joined(writeText(specimen(lines)))
      .split('\n')
      .slice(0, -1);

  test('centres items and stretches, leaves out what is hidden, and has what stands for a picture', () => {
    expect(
      linesOf([
        [
          { text: 'abc', width: 10, align: 'center' },
          { text: '|', column: 10 },
        ],
        [{ text: 'abc', width: 10, align: 'center', stretches: [[1], [1, { hidden: true }], [1, { bold: true }]] }],
        [{ text: '###', style: 'alternative', picture: chart('x') }],
      ]),
    ).toEqual(['   abc    |', '   a c', '###']);
  });

  test('marks the direction only where a right-to-left value could move its neighbours', () => {
    const line = (...texts) => texts.map((text, i) => ({ text, column: 6 * i, width: 5 }));
    expect(linesOf([line('שלום', '12'), line('Ann', 'سلام', 'שלום'), line('Ann', '12')])).toEqual([
      '\u200eשלום\u200e  12',
      'Ann   سلام\u200e  שלום',
      'Ann   12',
    ]);
  });

  test('keeps a column straight after wide, combining and joined characters', async () => {
    const widths = { 山川: 4, 'x\u0323\u0301y': 2, '👨‍👩‍👧': 2, '👍🏽': 2, '🇩🇪': 2, '❤️': 2, '1️⃣': 2, plain: 5 };
    const { body } = await printed(
      `NAME,MARK\n${Object.keys(widths)
        .map((name) => `${name},#\n`)
        .join('')}`,
    );
    const places = Object.values(widths).map((width, i) => width + /( +)#/.exec(body[i])[1].length);
    expect(new Set(places).size).toBe(1);
  });

  test('has no control character from a value, a heading or the title', async () => {
    const controls = '\x01\x07\b\t\v\f\x1b[2J\x7f\x85\x9b\u202e\u2066';
    const { text } = await printed(`NAME\n"a${controls}b"\n`, {
      title: `T${controls}`,
      worksheet: show({ field: 'NAME', heading: `H${controls}` }),
    });
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/u);
  });
});
