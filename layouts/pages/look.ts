import { type RuleStyle, type ShadeStyle, type TextStyle, type Weight } from './page.ts';

/** Colours are PDF operands: red, green and blue from 0 to 1. */
const [INK, NAVY, GREY] = ['0.11 0.13 0.16', '0.09 0.2 0.35', '0.36 0.4 0.45'];

/** `size` is a multiple of the page's font size. */
export const TEXTS: Readonly<Record<TextStyle, { weight: Weight; size: number; colour: string }>> = {
  prose: { weight: 'regular', size: 1.06, colour: INK },
  section: { weight: 'bold', size: 1.3, colour: NAVY },
  subsection: { weight: 'bold', size: 1.06, colour: NAVY },
  plain: { weight: 'regular', size: 1, colour: INK },
  title: { weight: 'bold', size: 1.65, colour: NAVY },
  note: { weight: 'regular', size: 0.94, colour: GREY },
  heading: { weight: 'bold', size: 1, colour: NAVY },
  key: { weight: 'bold', size: 1, colour: INK },
  aside: { weight: 'regular', size: 0.94, colour: GREY },
  subtotal: { weight: 'bold', size: 1, colour: INK },
  total: { weight: 'bold', size: 1, colour: NAVY },
};

export const RULES: Readonly<Record<RuleStyle, { thickness: number; colour: string }>> = {
  rule: { thickness: 0.4, colour: GREY },
  'heavy-rule': { thickness: 0.9, colour: NAVY },
};

export const SHADES: Readonly<Record<ShadeStyle, string>> = {
  'heading-shade': '0.91 0.935 0.965',
  'subtotal-shade': '0.953 0.962 0.974',
  'total-shade': '0.91 0.935 0.965',
  stripe: '0.968 0.973 0.981',
};
