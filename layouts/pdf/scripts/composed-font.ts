// A PDF gives each glyph one text to copy, but a shaped glyph may be a dot that many letters share, or a vowel that
// stands before its consonant. So each cluster becomes one glyph of a new font, with the cluster's own text.
import { type PdfDocument, Syntax, utf16 } from '../document.ts';
import { INVISIBLE } from '../typeface.ts';
import { type Cluster } from './source-font.ts';
import { ASCENT, DESCENT, trueType } from './truetype.ts';

const MARK = /\p{Mn}/u;
const SPACING = /[^\p{Mn}\p{Cf}]/u;
/** Of the characters without a shape, this one is part of Persian and Indic spelling. */
const NON_JOINER = '\u200c';
/** The most entries that a section of a CMap may have. */
const SECTION = 100;
const SYMBOLIC = 4;

/**
 * Readers turn right-to-left text round character by character, and PDF.js gives no width to a glyph whose text has a
 * mark. In such clusters each character has a glyph, and the first has all the ink.
 */
function glyphsOf(cluster: Cluster, isRightToLeft: boolean): Cluster[] {
  const advance = Math.max(0, cluster.advance);
  const characters = [...cluster.text];
  while (characters.length && INVISIBLE.test(characters[characters.length - 1])) characters.pop();
  if (!characters.length && cluster.text !== NON_JOINER) return [];
  if (characters.length < 2 || (!isRightToLeft && !MARK.test(cluster.text)))
    return [{ ...cluster, advance, text: characters.join('') || NON_JOINER }];
  const spacing = characters.map((character, i) => !i || SPACING.test(character));
  if (isRightToLeft) [characters, spacing].forEach((list) => list.reverse());
  let [rest, sharers] = [advance, spacing.filter(Boolean).length];
  return characters.map((text, i) => {
    const share = spacing[i] ? Math.round(rest / sharers--) : 0;
    rest -= share;
    return { ...cluster, text, advance: share, parts: i ? [] : cluster.parts };
  });
}

function toUnicode(glyphs: readonly Cluster[]): string {
  // A mapping's text may have 512 bytes.
  const entries = glyphs.map(({ text }, i) => `<${utf16(String.fromCharCode(i + 1))}> <${utf16(text.slice(0, 256))}>`);
  const sections = Array.from({ length: Math.ceil(entries.length / SECTION) }, (_, i) => {
    const section = entries.slice(i * SECTION, (i + 1) * SECTION);
    return `${section.length} beginbfchar\n${section.join('\n')}\nendbfchar`;
  });
  return [
    '/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap',
    '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
    '/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n1 begincodespacerange\n<0000> <ffff>\nendcodespacerange',
    ...sections,
    'endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend',
  ].join('\n');
}

export class ComposedFont {
  /** Among the PDF's resources. */
  readonly name: string;
  /** From the glyph numbered 1. */
  private readonly glyphs: Cluster[] = [];
  private readonly known = new Map<Cluster['source'], Map<string, number[]>>();
  private readonly number: number;

  constructor(number: number) {
    this.number = number;
    this.name = `S${number}`;
  }

  /** Half of what a font can hold, so that any line that has begun still fits. */
  get isFull(): boolean {
    return this.glyphs.length >= 0x8000;
  }

  idsOf(cluster: Cluster, isRightToLeft: boolean): readonly number[] {
    const { source, text, advance, parts } = cluster;
    let key = `${isRightToLeft} ${advance}`;
    for (const { glyph, x, y } of parts) key += ` ${glyph} ${x} ${y}`;
    key += `:${text}`;
    const known = this.known.get(source) ?? new Map<string, number[]>();
    const ids = known.get(key) ?? glyphsOf(cluster, isRightToLeft).map((glyph) => this.glyphs.push(glyph));
    this.known.set(source, known.set(key, ids));
    return ids;
  }

  embed(pdf: PdfDocument): void {
    const { glyphs } = this;
    if (!glyphs.length) return;
    const advances = [0, ...glyphs.map(({ advance }) => advance)];
    const { file, bounds } = trueType(advances, (id) =>
      id ? glyphs[id - 1].parts.flatMap((part) => glyphs[id - 1].source.outline(part)) : [],
    );
    const tag = String(this.number)
      .padStart(6, '0')
      .replace(/\d/g, (digit) => 'ABCDEFGHIJ'[Number(digit)]);
    const BaseFont = `${tag}+FanfoldScripts`;
    const FontDescriptor = pdf.add({
      Type: 'FontDescriptor',
      FontName: BaseFont,
      Flags: SYMBOLIC,
      FontBBox: bounds,
      ItalicAngle: 0,
      Ascent: ASCENT,
      Descent: DESCENT,
      CapHeight: 660,
      StemV: 0,
      FontFile2: pdf.add({ Length1: file.length }, file),
    });
    const descendant = pdf.add({
      Type: 'Font',
      Subtype: 'CIDFontType2',
      BaseFont,
      CIDSystemInfo: new Syntax('<< /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>'),
      FontDescriptor,
      W: [0, advances],
      CIDToGIDMap: 'Identity',
    });
    pdf.resources.Font[this.name] = pdf.add({
      Type: 'Font',
      Subtype: 'Type0',
      BaseFont,
      Encoding: 'Identity-H',
      DescendantFonts: [descendant],
      ToUnicode: pdf.add({}, new TextEncoder().encode(toUnicode(glyphs))),
    });
  }
}
