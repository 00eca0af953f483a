import * as hb from 'harfbuzzjs';
import { type Contour, type Point, UNITS } from './truetype.ts';
import { unwrapped } from './woff.ts';

/** A glyph of a source font, at its place in a cluster. */
export interface Part {
  readonly glyph: number;
  readonly x: number;
  readonly y: number;
}

/** The glyphs that some characters make together: a letter with its marks, a ligature or a syllable. */
export interface Cluster {
  readonly source: SourceFont;
  readonly text: string;
  readonly parts: Part[];
  advance: number;
}

/** How a font is made to stand in for a weight that it does not have. */
export interface Dress {
  readonly thickens?: boolean;
  readonly slants?: boolean;
}

const [SLANT, THICKENING] = [0.2, 28];
const [REGULAR, SEMIBOLD] = [400, 600];
/** The look's own font must be set as it is in a text that is not shaped. */
const UNADORNED = ['kern', 'liga', 'calt'].map((tag) => new hb.Feature(tag, 0));

const buffer = new hb.Buffer();
/** A face is a copy of its file in HarfBuzz's memory, so a server makes one for all its reports. */
const faces = new WeakMap<Uint8Array, hb.Face[]>();

export function faceOf(file: Uint8Array, index = 0): hb.Face {
  const known = faces.get(file) ?? [];
  faces.set(file, known);
  return (known[index] ??= new hb.Face(new hb.Blob(unwrapped(file)), index));
}

export function variesInWeight(face: hb.Face): boolean {
  return 'wght' in face.getAxisInfos();
}

/** Two quadratic curves, close to a cubic one at any size of a report's type. */
function quadratics({ x: x0, y: y0 }: Point, [x1, y1, x2, y2, x3, y3]: readonly number[]): Point[] {
  const first = { x: x0 + 0.75 * (x1 - x0), y: y0 + 0.75 * (y1 - y0), isOnCurve: false };
  const second = { x: x3 + 0.75 * (x2 - x3), y: y3 + 0.75 * (y2 - y3), isOnCurve: false };
  return [first, second, { x: x3, y: y3, isOnCurve: true }];
}

/** A font that shapes text and gives outlines, in thousandths of its size. */
export class SourceFont {
  private readonly font: hb.Font;
  private readonly dress: Dress;
  private readonly features: hb.Feature[];

  constructor(face: hb.Face, isBold: boolean, dress: Dress, isOwn = false) {
    this.font = new hb.Font(face);
    this.font.setScale(UNITS, UNITS);
    if (variesInWeight(face)) this.font.setVariations([new hb.Variation('wght', isBold ? SEMIBOLD : REGULAR)]);
    this.dress = dress;
    this.features = isOwn ? UNADORNED : [];
  }

  has(character: string): boolean {
    return Boolean(this.font.nominalGlyph(character.codePointAt(0) ?? 0));
  }

  /** Shapes part of a line, whose other characters still decide how letters join. The clusters are from left to right. */
  shape(line: string, from: number, to: number, isRightToLeft: boolean, language: string): Cluster[] {
    buffer.clearContents();
    buffer.addText(line, from, to - from);
    buffer.setDirection(isRightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    buffer.setLanguage(language);
    buffer.guessSegmentProperties();
    hb.shape(this.font, buffer, this.features);
    const [infos, positions] = [buffer.getGlyphInfos(), buffer.getGlyphPositions()];
    const starts = [...new Set(infos.map(({ cluster }) => cluster))];
    const clusters = starts.map((start, i): Cluster => {
      const text = line.slice(start, starts[isRightToLeft ? i - 1 : i + 1] ?? to);
      return { source: this, text, parts: [], advance: 0 };
    });
    let at = 0;
    infos.forEach(({ codepoint: glyph, cluster: start }, i) => {
      const [cluster, { xAdvance, xOffset, yOffset }] = [clusters[start === starts[at] ? at : ++at], positions[i]];
      cluster.parts.push({ glyph, x: cluster.advance + xOffset, y: yOffset });
      cluster.advance += xAdvance;
    });
    return clusters;
  }

  outline({ glyph, x, y }: Part): Contour[] {
    const contours: Point[][] = [];
    for (const { type, values } of this.font.glyphToJson(glyph)) {
      if (type === 'M') contours.push([]);
      const points = contours[contours.length - 1];
      if (type === 'C') points.push(...quadratics(points[points.length - 1], values));
      else
        for (let i = 0; i < values.length; i += 2)
          points.push({ x: values[i], y: values[i + 1], isOnCurve: i + 2 === values.length });
    }
    const { thickens, slants } = this.dress;
    // Bold is the outline twice, a little apart.
    return (thickens ? [-THICKENING / 2, THICKENING / 2] : [0]).flatMap((shift) =>
      contours.map((points) =>
        points.map((point) => {
          const height = point.y + y + shift / 2;
          return { ...point, x: point.x + x + shift + (slants ? SLANT * height : 0), y: height };
        }),
      ),
    );
  }
}
