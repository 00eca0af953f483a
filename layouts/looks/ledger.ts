import { type Look } from './look.ts';

const [INK, OXBLOOD, GREY] = ['#1a1a1a', '#6b1f1f', '#5f5b57'];
const HAIRLINE = { thickness: 0.3, colour: '#bfb8ae' };
const HEAVY = { thickness: 0.6, colour: OXBLOOD };

/** Small, close type and fine rules in place of shades, with the bookkeeper's double rule under the grand total. */
export const LEDGER: Look = {
  name: 'ledger',
  family: 'sans',
  fontSize: 8,
  leading: 1.3,
  texts: {
    prose: { weight: 'regular', size: 1.06, colour: INK },
    section: { weight: 'bold', size: 1.3, colour: OXBLOOD },
    subsection: { weight: 'bold', size: 1.06, colour: OXBLOOD },
    plain: { weight: 'regular', size: 1, colour: INK },
    title: { weight: 'bold', size: 1.5, colour: OXBLOOD },
    note: { weight: 'regular', size: 0.94, colour: GREY },
    heading: { weight: 'bold', size: 1, colour: OXBLOOD },
    key: { weight: 'bold', size: 1, colour: INK },
    aside: { weight: 'regular', size: 0.94, colour: GREY },
    subtotal: { weight: 'bold', size: 1, colour: INK },
    total: { weight: 'bold', size: 1, colour: INK },
  },
  rules: { rule: { thickness: 0.3, colour: INK }, 'heavy-rule': HEAVY },
  shades: {
    'heading-shade': { above: HEAVY },
    'subtotal-shade': { below: { thickness: 0.3, colour: OXBLOOD } },
    'total-shade': { below: { thickness: 0.4, colour: OXBLOOD, double: true } },
    // Every other record has a stripe, so its two edges part all the records.
    stripe: { above: HAIRLINE, below: HAIRLINE },
  },
};
