import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { create } from 'fontkit';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fontLoader, render } from '../../layouts/index.ts';
import { fontsWith } from '../../server/fonts/fonts.ts';
import { environmentOf } from '../../server/runs/environment.ts';
import { notebookOf, resultOf } from '../../server/runs/run-notebook.ts';
import { ROOT } from '../support/command.ts';
import { diagnosticsOf, notebookText } from '../support/run.ts';
import { paintingOf, printedPdf as pdf } from './read-back.ts';

const column = (...values) => `A\n${values.join('\n')}\n`;
const NO_FONT = '𓀀';

/** The glyphs of the page's last text, from left to right. */
async function lastGlyphs(bytes) {
  return (await paintingOf(bytes)).findLast(([name]) => name === 'showText')[1];
}

/** The outline of each glyph of the last text, as the embedded font of shaped glyphs has it. */
async function shapesOf(text, transaction, options) {
  const { bytes, source } = await pdf(column(text), transaction, options);
  const [, stream] = /\/Length1 [^>]*>>\nstream\n([^]*?)\nendstream/.exec(source);
  const font = create(inflateSync(Buffer.from(stream, 'latin1')));
  return (await lastGlyphs(bytes)).map(({ originalCharCode, width }) => {
    const glyph = font.getGlyph(originalCharCode);
    expect(glyph.advanceWidth).toBe(width);
    return glyph.path.toSVG();
  });
}

function fontFolder(...paths) {
  const folder = mkdtempSync(join(tmpdir(), 'fanfold-fonts-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  paths.forEach((path, i) => copyFileSync(join(ROOT, 'node_modules', path), join(folder, `${i}${path.slice(-5)}`)));
  return folder;
}

describe('text in a PDF', () => {
  it.each(['business', 'greenbar'])('copies back in every shipped script, in the %s look', async (layout) => {
    const texts = [
      ...['رحلات الهلال', 'مُحَمَّد', 'שָׁלוֹם עוֹלָם', 'فاتورة رقم 123 (نسخة) ABC', 'Total שלום 123 עולם (abc) end'],
      ...['ภูเก็ต น้ำใส', 'हिन्दी क्षत्रिय कुर्सी', 'বাংলাদেশ', 'தமிழ்நாடு கொடி', 'Հայաստան', 'საქართველო'],
      ...['蓝海 臺灣', 'かもめヨット旅行', '바다여행사', '₹ ₪ ฿ ₿ ₩ ✓ ★ ⌘', '😀 👍🏽', 'q̃ Чайка'],
    ];
    const { pages, warnings } = await pdf(column(...texts), { layout });
    expect(pages[0].texts.slice(-texts.length).map(({ text }) => text)).toEqual(texts.map((text) => text.normalize()));
    expect(warnings).toEqual([]);
  });

  it.each([
    ['אבג דה', 'הד גבא'],
    ['abc אבג 12.5 דה xyz', 'abc הד 12.5 גבא xyz'],
    ['אבג abc def!', '!abc def גבא'],
    ['אב 😀 גד', 'דג 😀 בא'],
  ])('lays %s out from left to right as %s', async (text, seen) => {
    const glyphs = await lastGlyphs((await pdf(column(text))).bytes);
    expect(glyphs.map(({ unicode }) => unicode).join('')).toBe(seen);
  });

  it('orders a line of a letter as a whole, across its weights', async () => {
    const { pages } = await pdf('A\nגד\n', { letter: 'אב **{A}** הו' });
    const words = pages[0].texts.sort((a, b) => b.left - a.left).map(({ text }) => text);
    expect(words.join(' ').replace(/ +/g, ' ')).toBe('אב גד הו');
  });

  it('joins Arabic letters, and mirrors brackets', async () => {
    expect(new Set(await shapesOf('ههه ه')).size).toBe(5);
    const [[closing], [opening]] = [await shapesOf('(א)'), await shapesOf('(山)')];
    expect(closing).toBe(opening);
  });

  it('draws Chinese characters as the report’s language does', async () => {
    const inLanguage = (language) => shapesOf('直', { options: { language } });
    expect(await inLanguage('ja')).not.toEqual(await inLanguage('zh'));
  });

  it('names each printed character that no font has, and says how to supply one', async () => {
    const { warnings, pages } = await pdf(`A,N\n${NO_FONT}山,1\nኢ,2\n`, { selection: 'N = 1' });
    expect(warnings).toMatchObject([
      { code: 'missing-glyph', message: expect.stringMatching(/1 character.*𓀀 \(U\+13000\).*--fonts DIR/) },
    ]);
    expect(pages[0].text).toContain(`${NO_FONT}山`);
    expect((await shapesOf(NO_FONT))[0]).toMatch(/^M/);
  });
});

describe('fallback fonts', () => {
  async function filesFor(text, fails = /^$/) {
    const [read, real] = [[], fontsWith()];
    const shipped = async (path) => {
      if (fails.test(path)) throw new Error('offline');
      read.push(path.replace(/.*\//, ''));
      return real.shipped(path);
    };
    const result = await resultOf({
      notebook: notebookOf(notebookText(column(text)), 'test'),
      sources: {},
      environment: environmentOf('PROGRAM'),
    });
    const { warnings } = await render(result, { format: 'pdf', loadFont: fontLoader({ ...real, shipped }) });
    return { files: read.filter((file) => !file.startsWith('SourceSans')), warnings };
  }

  it.each([
    ['Łódź Αθήνα Одеса €', []],
    ['שלום', ['noto-sans-hebrew-hebrew-400-normal.woff', 'noto-sans-hebrew-hebrew-600-normal.woff']],
    ['부산', ['NotoSansKR-Regular.otf']],
  ])('are read only as %s needs them', async (text, files) => {
    expect(await filesFor(text)).toEqual({ files, warnings: [] });
  });

  it('that cannot be read leave a warning', async () => {
    expect((await filesFor('부산', /Noto/)).warnings[0].message).toMatch(/부 \(U\+BD80\).*could not be loaded/);
  });

  it('from the operator’s folder come before the shipped ones', async () => {
    const fonts = fontFolder('dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf');
    expect(await shapesOf('ه', {}, { fonts })).not.toEqual(await shapesOf('ه'));
  });

  it('from the operator’s folder supply what the shipped ones lack', async () => {
    const fonts = fontFolder('dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf');
    expect((await pdf(column('𝔄'))).warnings).toHaveLength(1);
    expect((await pdf(column('𝔄'), {}, { fonts })).warnings).toEqual([]);
  });

  it('that are damaged are named', async () => {
    const fonts = fontFolder();
    writeFileSync(join(fonts, 'broken.ttf'), 'no font');
    expect(await diagnosticsOf(() => pdf(column(NO_FONT), {}, { fonts }))).toMatchObject([
      { code: 'bad-font', message: expect.stringContaining('broken.ttf') },
    ]);
  });
});
