// The tests in this folder do what the worked examples of Super Natural's user's guide do, on these few boats.
// Chapter 23, on edit masks, is in ../masks.
import { report, rows, show } from '../../support/run.ts';

export const BOATS = {
  csv: [
    'BOAT,MODEL,BASE,ENGINE,BERTHS,LENGTH,BEAM,LAUNCHED',
    'PERSEPHONE,GULL 29,11,55,4,9,3.0,19910729',
    'CHARITA,GULL 31,12,70,6,12,3.5,19880315',
    'F,GULL 32,14,55,6,13,0.0,19951101',
    'FAQIR,TERN 32,12,40,8,16,4.5,19900102',
    'PELICAN,TERN 32,11,65,2,17,5.0,19931224',
    'AQUILA,GULL 32,11,30,5,10,3.2,19870606',
  ].join('\n'),
  fields: [
    { name: 'BASE', format: 'A2' },
    { name: 'LAUNCHED', format: 'N8' },
  ],
  descriptors: [{ name: 'BOAT-PH', of: 'BOAT', phonetic: true }],
};

export const user = (field, define, more) => ({ field, define, ...more });

/** Each record as its values with blanks between them. */
export async function lines(transaction, files = { BOATS }, options = {}) {
  return (await rows(files, transaction, options)).map((row) => row.map((value) => value ?? '-').join(' '));
}

export async function found(selection, more = {}, options = {}) {
  const worksheet = [...show('BOAT'), ...(more.worksheet ?? [])];
  return (await lines({ ...more, selection, worksheet }, { BOATS }, options)).join(' ');
}

/** The text report's lines below its title, with single blanks and without rules. */
export async function printed(transaction) {
  const text = await (await report({ BOATS }, transaction)).text();
  return text
    .slice(text.indexOf('\n\n'))
    .split('\n')
    .map((line) => line.trim().replace(/ +/g, ' '))
    .filter((line) => /\w/.test(line));
}
