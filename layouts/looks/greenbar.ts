import { type Look } from './look.ts';

const [RIBBON, WORN] = ['#1b201d', '#48544c'];
const PLAIN = { weight: 'regular', size: 1, colour: RIBBON } as const;
const STRUCK_TWICE = { ...PLAIN, weight: 'bold' } as const;

/** A line printer's type on continuous paper. The paper's bars guide the eye, so nothing else is shaded. */
export const GREENBAR: Look = {
  name: 'greenbar',
  family: 'mono',
  fontSize: 9,
  leading: 1.4,
  texts: {
    prose: PLAIN,
    section: STRUCK_TWICE,
    subsection: STRUCK_TWICE,
    plain: PLAIN,
    title: { ...STRUCK_TWICE, size: 1.3 },
    note: { ...PLAIN, colour: WORN },
    heading: STRUCK_TWICE,
    key: STRUCK_TWICE,
    aside: { ...PLAIN, colour: WORN },
    subtotal: STRUCK_TWICE,
    total: STRUCK_TWICE,
  },
  rules: { rule: { thickness: 0.4, colour: RIBBON }, 'heavy-rule': { thickness: 1, colour: RIBBON } },
  shades: { 'heading-shade': {}, 'subtotal-shade': {}, 'total-shade': {}, stripe: {} },
  bars: { rows: 3, fill: '#e3f3e4' },
};
