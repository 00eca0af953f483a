import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { create } from 'fontkit';
import { describe, expect, it } from 'vitest';
import { render } from '../../layouts/index.ts';
import { TextContent } from '../../layouts/pdf/content.ts';
import { subsetOf } from '../../layouts/pdf/subset.ts';
import { fontsWith } from '../../server/fonts/fonts.ts';
import { pdfMeans } from '../../server/fonts/pdf-means.ts';
import { environmentOf } from '../../server/runs/environment.ts';
import { notebookOf, resultOf } from '../../server/runs/run-notebook.ts';
import { notebookText } from '../support/run.ts';
import { printedPdf as pdf } from './read-back.ts';

const SEEDED = { seed: 10, numRuns: 50 };
const latin1 = (content) => Buffer.from(content.take()).toString('latin1');

describe("a font's subset", () => {
  const look = (font, id) => {
    const { path, advanceWidth, _metrics } = font.getGlyph(id);
    return [path.toSVG(), advanceWidth, _metrics.leftBearing];
  };

  it.each(['sans', 'mono'].flatMap((family) => ['regular', 'bold', 'italic', 'boldItalic'].map((w) => [family, w])))(
    'of %s %s has the glyphs and the hinting that fontkit reads in the whole',
    async (family, weight) => {
      const file = await fontsWith()(weight, family);
      const whole = create(file);
      const composite = whole.glyphForCodePoint('ệ'.codePointAt(0)).id;
      fc.assert(
        fc.property(fc.array(fc.nat(whole.numGlyphs - 1), { maxLength: 20 }), (some) => {
          const glyphs = [0, ...some, composite, composite, whole.numGlyphs - 1];
          const subset = create(Buffer.from(subsetOf(file, glyphs)));
          expect(glyphs.map((_, i) => look(subset, i))).toEqual(glyphs.map((id) => look(whole, id)));
          for (const tag of ['cvt ', 'fpgm', 'prep']) expect(subset[tag]).toEqual(whole[tag]);
        }),
        { ...SEEDED, numRuns: 8 },
      );
    },
  );

  it('has nothing of the reports before it', async () => {
    const plain = () => pdf('A\nxyz\n');
    const first = await plain();
    await pdf('A\nQuäker Жук\nzyx\n');
    await pdf('A\nשלום xyz\n', { options: { pdf: { tagged: true, pdfa: true } } });
    const { source, pages } = await plain();
    expect(source).toBe(first.source);
    const fonts = Array.from(source.matchAll(/\/FontFile2 (\d+) 0 R/g), ([, id]) => {
      const [, stream] = new RegExp(`\n${id} 0 obj\n[^]*?stream\n([^]*?)\nendstream`).exec(source);
      return create(inflateSync(Buffer.from(stream, 'latin1')));
    });
    const outlines = (all) =>
      new Set(all.flatMap((font) => Array.from({ length: font.numGlyphs }, (_, i) => font.getGlyph(i).path.toSVG())));
    // fontkit's own subsets, which also have the parts of composite glyphs.
    const needed = ['regular', 'bold'].map(async (weight) => {
      const whole = create(await fontsWith()(weight));
      const subset = whole.createSubset();
      for (const glyph of whole.glyphsForString(pages[0].text)) subset.includeGlyph(glyph);
      return create(Buffer.from(subset.encode()));
    });
    const [embedded, printed] = [outlines(fonts), outlines(await Promise.all(needed))];
    expect(embedded.size).toBeGreaterThan(20);
    expect([...embedded].filter((outline) => !printed.has(outline))).toEqual([]);
  });
});

describe("a page's text operators", () => {
  it('step to each place as exactly as a matrix would name it', () => {
    const coordinate = fc.oneof(fc.integer({ min: -50, max: 900 }), fc.double({ min: -1e3, max: 1e6, noNaN: true }));
    fc.assert(
      fc.property(fc.array(fc.tuple(coordinate, coordinate, fc.constantFrom(1, 1, 1, 0.5))), (places) => {
        const content = new TextContent(4);
        for (const [x, y, scale] of places) content.place(x, y, scale, scale);
        let [across, down, x, y] = [];
        const reached = Array.from(latin1(content).matchAll(/(.*?) (Tm|Td)/g), ([, text, operator]) => {
          expect(text).toMatch(/^(-?\d+(\.\d+)?( |$))+$/);
          const operands = text.split(' ').map(Number);
          if (operator === 'Tm') [across, , , down, x, y] = operands;
          else [x, y] = [x + across * operands[0], y + down * operands[1]];
          return [Math.round(100 * x) + 0, Math.round(100 * y) + 0, across, -down];
        });
        const hundredths = (value) => Math.round(100 * value) + 0;
        expect(reached).toEqual(places.map(([x, y, scale]) => [hundredths(x), hundredths(y), scale, scale]));
      }),
      SEEDED,
    );
  });

  it('escape either byte of a glyph number', () => {
    const content = new TextContent(4);
    content.show({ ids: [0x0d28, 0x295c, 0x0a41, 7], length: 3 });
    expect(latin1(content)).toBe('(\\r\\(\\)\\\\\nA)Tj\n');
  });
});

it('has the same streams whether or not the host lends its zlib', async () => {
  const text = notebookText(`A\n${'Quäker\n'.repeat(100)}`, { options: { pdf: { tagged: true } } });
  const result = await resultOf({
    notebook: notebookOf(text, 'test'),
    sources: {},
    environment: environmentOf('PROGRAM'),
  });
  const streams = async (means) => {
    const { body } = await render(result, { format: 'pdf', ...means });
    const source = Buffer.from(await new Response(body).arrayBuffer()).toString('latin1');
    const packed = Array.from(source.matchAll(/\/FlateDecode[^>]*>>\nstream\n([^]*?)\nendstream/g), ([, each]) => each);
    return { packed, plain: packed.map((each) => inflateSync(Buffer.from(each, 'latin1')).toString('latin1')) };
  };
  const [lent, own] = [await streams(pdfMeans()), await streams({ loadFont: fontsWith() })];
  expect(lent.packed).not.toEqual(own.packed);
  expect(lent.plain).toEqual(own.plain);
  expect(own.plain.join('').match(/\)Tj/g).length).toBeGreaterThan(100);
});
