import { type Attributes } from '../../core/index.ts';

/** A terminal's colours, darkened until each has a contrast of 4.5 on white, on every shade and on the highlighter. */
export const NAMED_COLOURS: Readonly<Record<string, string | undefined>> = {
  blue: '#1556b8',
  green: '#17702f',
  red: '#bd1f1a',
  pink: '#b5237f',
  yellow: '#826200',
  turquoise: '#006e78',
  grey: '#5c6673',
};

const [WHITE, BLACK, HIGHLIGHTER] = ['#ffffff', '#000000', '#fff0a0'];

/** From 0 for black to 1 for white, as WCAG defines it. */
export function luminance(colour: string): number {
  return [0.2126, 0.7152, 0.0722].reduce((sum, share, i) => {
    const value = parseInt(colour.slice(1 + 2 * i, 3 + 2 * i), 16) / 255;
    return sum + share * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  }, 0);
}

/** The colour of a text that is `usual` in its style, and of what lies behind it. `neutral` is the usual one. */
export function coloursOf(
  usual: string,
  { color, reverse, blink }: Attributes,
): { colour: string; ground: string | undefined } {
  const own = color?.startsWith('#') ? color : (NAMED_COLOURS[color ?? 'neutral'] ?? usual);
  if (!reverse) return { colour: own, ground: blink ? HIGHLIGHTER : undefined };
  // At this luminance black and white are equally easy to read.
  return { colour: luminance(own) > 0.179 ? BLACK : blink ? HIGHLIGHTER : WHITE, ground: own };
}
