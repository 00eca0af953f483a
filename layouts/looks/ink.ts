import { type Attributes } from '../../core/index.ts';
import { type Span, type Style, type TextStyle, type Weight } from '../pages/page.ts';
import { type Paper } from '../pages/paper.ts';
import { coloursOf } from './colours.ts';
import { type Family, type Look } from './look.ts';

/** How a text is set. */
export interface Ink {
  readonly family: Family;
  readonly weight: Weight;
  /** In points. */
  readonly size: number;
  readonly colour: string;
  readonly underline: boolean;
  readonly ground: string | undefined;
}

/** The width of every character of Source Code Pro, at size 1. */
export const MONO_ADVANCE = 0.6;

/** A report's inks. Spans that look alike get the same object, so that a writer can keep its own form of each. */
export class Inks {
  private readonly look: Look;
  private readonly fontSize: number;
  private readonly plain = new Map<Style, Ink>();
  private readonly others = new Map<string, Ink>();

  constructor(look: Look, { fontSize, columnWidth }: Paper) {
    this.look = look;
    // Monospaced type is wider than the grid expects, and must fit its columns exactly.
    this.fontSize = look.family === 'mono' ? Math.min(fontSize, columnWidth / MONO_ADVANCE) : fontSize;
    for (const style of Object.keys(look.texts) as TextStyle[]) this.plain.set(style, this.mix(style, 'regular', {}));
  }

  /** Missing for a span that has no text on paper. */
  of({ style, length, attributes, flow, weight }: Span): Ink | undefined {
    const plain = length ? this.plain.get(style) : undefined;
    if (!plain || (!attributes && (!flow || weight === 'regular'))) return plain;
    const { bold, italic, underline, reverse, blink, color, hidden } = attributes ?? {};
    if (hidden) return undefined;
    const own = flow ? weight : 'regular';
    const key = [style, own, bold, italic, underline, reverse, blink, color].join();
    let ink = this.others.get(key);
    if (!ink) this.others.set(key, (ink = this.mix(style as TextStyle, own, attributes ?? {})));
    return ink;
  }

  private mix(style: TextStyle, weight: Weight, attributes: Attributes): Ink {
    const usual = this.look.texts[style];
    const bold = attributes.bold ?? (usual.weight === 'bold' || weight.startsWith('bold'));
    const italic = attributes.italic ?? (weight === 'italic' || weight === 'boldItalic');
    return {
      family: this.look.family,
      weight: italic ? (bold ? 'boldItalic' : 'italic') : bold ? 'bold' : 'regular',
      size: usual.size * this.fontSize,
      underline: attributes.underline ?? false,
      ...coloursOf(usual.colour, attributes),
    };
  }
}
