import { displayWidth } from '../cells/wrap.ts';
import { type Family } from '../looks/look.ts';
import { type Mark } from '../pages/picture.ts';
import { INK } from './palette.ts';
import { shortened } from './shorten.ts';

type Text = Extract<Mark, { mark: 'text' }>;

/** Of the font's size. Widths are reckoned and not measured, so that every output places the same marks. */
const ADVANCE: Readonly<Record<Family, number>> = { sans: 0.5, mono: 0.6 };
const CAPITAL = 0.62;

/** Text of one size. */
export class Lettering {
  readonly size: number;
  private readonly family: Family;

  constructor(size: number, family: Family) {
    this.size = size;
    this.family = family;
  }

  /** No larger than this. */
  within(size: number): Lettering {
    return new Lettering(Math.min(size, this.size), this.family);
  }

  width(text: string): number {
    const capitals = this.family === 'sans' ? (text.match(/[\p{Lu}mw@%]/gu)?.length ?? 0) : 0;
    return this.size * (displayWidth(text) * ADVANCE[this.family] + capitals * (CAPITAL - ADVANCE.sans));
  }

  widest(texts: readonly string[]): number {
    return texts.reduce((most, text) => Math.max(most, this.width(text)), 0);
  }

  /** How many characters of a text like this one have room in a width. */
  room(text: string, width: number): number {
    return Math.max(1, Math.floor((displayWidth(text) * width) / this.width(text) + 1e-6));
  }

  /** With an ellipsis where it is cut. */
  fitted(text: string, width: number): string {
    return text && shortened(text, this.room(text, width));
  }

  /** `y` is the middle of its digits. */
  at(text: string, x: number, y: number, anchor: Text['anchor'], fill: string = INK): Text {
    return { mark: 'text', text, x, y: y + 0.33 * this.size, anchor, size: this.size, fill };
  }
}
