import { expect, test } from 'vitest';
import { show } from '../../support/run.ts';
import { lines, user } from './boats.ts';

const FILES = {
  LETTERS: 'LETTER,KEY,CODE\nA,k1,xk1yz\nB,k2,xk2yz\nC,k3,xk3yz\nD,k1,xk1yz\n',
  NUMBERS: 'OF,NUMBER,LONG,PART\nk1,1,k1a,k1y\nk2,2,k2a,k2n\nk1,3,k1b,k1n\n',
  WORDS: 'VALUE,WORD\n1,one\n3,three\n3,drei\n',
};
const NUMBERS = { file: 'NUMBERS', from: 'KEY', to: 'OF' };
const WORDS = { file: 'WORDS', from: 'NUMBER', to: 'VALUE' };

test.each([
  [
    'a link takes every match, and the selection tests both files',
    { link: NUMBERS, selection: "LETTER <= 'C' AND NUMBER > 1" },
    'A 3, B 2',
  ],
  [
    'a link on the second to fourth positions',
    { link: { ...NUMBERS, from: 'CODE', to: 'PART', positions: [2, 4] } },
    'A 1, D 1',
  ],
  ['a link to a longer field', { link: { ...NUMBERS, to: 'LONG', prefix: true } }, 'A 1, A 3, B 2, D 1, D 3'],
  ['a 1:1 lookup takes the first match', { lookups: [NUMBERS] }, 'A 1, B 2, C -, D 1'],
  ['a 1:n lookup takes them all', { lookups: [{ ...NUMBERS, many: true }] }, 'A 1, A 3, B 2, C -, D 1, D 3'],
  ['a record without a match can be dropped', { lookups: [{ ...NUMBERS, required: true }] }, 'A 1, B 2, D 1'],
  ['the logic tests a looked-up field', { lookups: [NUMBERS], logic: 'IF NUMBER = 2 THEN ACCEPT' }, 'B 2'],
])('%s', async (_, transaction, expected) => {
  expect((await lines({ ...transaction, worksheet: show('LETTER', 'NUMBER') }, FILES)).join(', ')).toBe(expected);
});

test.each([
  ['the secondary file', { link: NUMBERS, lookups: [WORDS] }, 'A one, A three, B -'],
  ['another lookup', { lookups: [NUMBERS, WORDS] }, 'A one, B -'],
  [
    'a user field',
    { lookups: [{ ...WORDS, from: 'SOUGHT' }], calculation: 'SOUGHT = 3', options: { sequence: 'CFLASU' } },
    'A three, B three',
  ],
])('a lookup starts from %s', async (_, transaction, expected) => {
  const worksheet = [...show('LETTER', 'WORD'), user('SOUGHT', 'N1')];
  expect((await lines({ ...transaction, selection: "LETTER < 'C'", worksheet }, FILES)).join(', ')).toBe(expected);
});

test('the stages after F leave out a record without its match, and those before it do not', async () => {
  const transaction = {
    lookups: [{ ...NUMBERS, required: true }],
    calculation: 'SEEN = SEEN + 1',
    worksheet: show(user('SEEN', 'N1', { carry: true })),
  };
  expect(await lines(transaction, FILES)).toEqual(['1', '2', '3']);
  expect(await lines({ ...transaction, options: { sequence: 'CFLASU' } }, FILES)).toEqual(['1', '2', '4']);
});
