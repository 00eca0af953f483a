import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkLink, linkWith } from '../../../server/libraries/application-link.ts';

const parameters = [{ name: 'id' }, { name: 'q' }, { name: 'by', default: '*USER', fixed: true }];
const LINK = { url: 'https://crm.example/c/{id}/show?view=a%20b#top', parameters };

it.each([
  'javascript:alert(1)',
  'data:text/html,x',
  'file:///etc/hosts',
  '//crm.example/',
  ' https://crm.example/',
  'https:///crm.example',
  'https://{id}.example/',
  'https://crm.example{id}',
  'https://crm.example:{id}/',
  'https://ann:secret@crm.example/',
  'https://crm.example/\nx',
  'https://crm.example/{id',
  'https://crm.example/{other}',
])('refuses %j', (url) => {
  expect(() => checkLink({ url, parameters })).toThrow(expect.objectContaining({ reason: 'malformed' }));
});

it('keeps any value a value', () => {
  checkLink(LINK);
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' })).filter((value) => !['.', '..'].includes(value));
  fc.assert(
    fc.property(text, text, (id, q) => {
      const { origin, pathname, searchParams, hash } = new URL(linkWith(LINK, { id, q }, 'ann'));
      expect([origin, pathname.split('/').map(decodeURIComponent), [...searchParams], hash]).toEqual([
        'https://crm.example',
        ['', 'c', id, 'show'],
        [
          ['view', 'a b'],
          ['q', q],
          ['by', 'ann'],
        ],
        '#top',
      ]);
    }),
    { seed: 7 },
  );
});

it.each([
  [{ id: '1' }, 'q needs a value'],
  [{ id: '1', q: '', by: 'bob' }, 'by is fixed'],
  [{ id: '1', q: '', ids: '2' }, 'no parameter ids'],
  [{ id: '..', q: '' }, 'cannot be . or ..'],
  [{ id: '\ud800', q: '' }, 'broken character'],
])('refuses the values %j', (values, message) => {
  expect(() => linkWith(LINK, values, 'ann')).toThrow(message);
});
