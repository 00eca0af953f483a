import { type Ink } from '../looks/painter.ts';
import { type Align } from '../pages/page.ts';
import { rounded } from './markup.ts';

/** The points of the sheet to a `rem`. The root's font size scales every page, and stays above any browser's minimum. */
export const POINTS_A_REM = 20;

export function rem(points: number): string {
  return `${rounded(points / POINTS_A_REM, 4)}rem`;
}

/** Where a text lies on its row, in points. */
export interface Slot {
  readonly x: number;
  readonly width: number;
  readonly align: Align;
}

/** Names each ink and each slot of a report, so that its style is written once. */
export class Classes {
  readonly inks = new Map<Ink, string>();
  private readonly slots = new Map<number, Slot & { readonly name: string }>();

  ink(ink: Ink): string {
    let name = this.inks.get(ink);
    if (!name) this.inks.set(ink, (name = `i${this.inks.size}`));
    return name;
  }

  slot({ x, width, align }: Slot): string {
    const key =
      (Math.round(10 * x) * 2 ** 24 + Math.round(10 * width)) * 4 + (align === 'left' ? 0 : align === 'right' ? 1 : 2);
    let slot = this.slots.get(key);
    if (!slot) this.slots.set(key, (slot = { x, width, align, name: `c${this.slots.size}` }));
    return slot.name;
  }

  /** `fontSize` is that of the page, in points. */
  rules(fontSize: number): string[] {
    const inks = Array.from(this.inks, ([{ size, colour, weight, underline, ground }, name]) => {
      const style = [
        `font-size:calc(${rounded(size / fontSize, 4)}*var(--type))`,
        `color:${colour}`,
        weight.startsWith('bold') && 'font-weight:600',
        /italic/i.test(weight) && 'font-style:italic',
        underline && 'text-decoration:underline',
        ground &&
          `background:linear-gradient(${ground},${ground}) 0 50%/100% 1.2em no-repeat;padding:0 .08em;margin:0 -.08em`,
      ];
      return `.${name}{${style.filter(Boolean).join(';')}}`;
    });
    const slots = Array.from(
      this.slots.values(),
      ({ x, width, align, name }) => `.${name}{--x:${rem(x)};--w:${rem(width)};text-align:${align}}`,
    );
    return [...inks, ...slots];
  }
}
