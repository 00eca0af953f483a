import { type Look } from './look.ts';

const [INK, NAVY, GREY] = ['#1c2129', '#173359', '#5c6673'];

/** Navy on white, with pale shades. */
export const BUSINESS: Look = {
  name: 'business',
  family: 'sans',
  fontSize: 9,
  leading: 1.4,
  texts: {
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
  },
  rules: { rule: { thickness: 0.4, colour: GREY }, 'heavy-rule': { thickness: 0.9, colour: NAVY } },
  shades: {
    'heading-shade': { fill: '#e8eef6' },
    'subtotal-shade': { fill: '#f3f5f8' },
    'total-shade': { fill: '#e8eef6' },
    stripe: { fill: '#f7f8fa' },
  },
};
