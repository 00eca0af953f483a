import { scryptSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { clientAddress } from '../../../server/sign-in/client-address.ts';
import { hashPassword, matchesHash } from '../../../server/sign-in/password-hash.ts';
import { checkPolicy } from '../../../server/sign-in/password-policy.ts';

describe('a hash', () => {
  test('is salted scrypt at the cost that it states', async () => {
    const [hash, other] = await Promise.all([hashPassword('caf\u00e9 au lait'), hashPassword('caf\u00e9 au lait')]);
    const [, salt, key] = /^\$scrypt\$v=1\$ln=15,r=8,p=3\$(.+)\$(.+)$/.exec(hash);
    const cost = { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 };
    expect(scryptSync('caf\u00e9 au lait', Buffer.from(salt, 'base64url'), 32, cost).toString('base64url')).toBe(key);
    expect(other).not.toBe(hash);
    expect(
      await Promise.all(['cafe\u0301 au lait', 'Caf\u00e9 au lait', ''].map((typed) => matchesHash(typed, hash))),
    ).toEqual([true, false, false]);
  });

  test.each([undefined, 'plain', `$scrypt$v=1$ln=40,r=8,p=1$${'A'.repeat(22)}$${'A'.repeat(43)}`])(
    'matches nothing if it is %s',
    async (hash) => {
      expect(await matchesHash('plain', hash)).toBe(false);
    },
  );
});

describe('the policy', () => {
  test.each(['plum trombone glacier', 'k7#Vq9!xLm2p', '雨の日は図書館で本を読むのが好き', 'margaret likes green tea'])(
    'takes %s',
    (password) => {
      expect(() => checkPolicy(password, 'Margaret')).not.toThrow();
    },
  );

  test.each([
    ['short one', 'at least 12 characters, and this one has 9'],
    ['🙂🙃😉😊😇🥰', 'has 6'],
    ['x'.repeat(1001), 'at most 1000'],
    ...[
      'aaaaaaaaaaaa',
      'abcabcabcabc',
      '123456789012',
      'Password1234!',
      'qwertyuiop123',
      'MARGARET2026',
      '1q2w3e4r5t6y',
    ].map((each) => [each, 'easy to guess']),
  ])('refuses %s', (password, reason) => {
    expect(() => checkPolicy(password, 'Margaret')).toThrow(reason);
  });
});

test.each([
  ['192.0.2.1', 0, '127.0.0.1'],
  ['192.0.2.9, 192.0.2.1', 1, '192.0.2.1'],
  ['192.0.2.9, 192.0.2.1:5000, 192.0.2.2', 2, '192.0.2.1'],
  ['[2001:db8::1]:443', 1, '2001:db8::1'],
  ['192.0.2.1', 2, '127.0.0.1'],
  ['<script>', 1, '127.0.0.1'],
])('X-Forwarded-For %s behind %i proxies means %s', (header, proxies, address) => {
  expect(clientAddress('::ffff:127.0.0.1', header, proxies)).toBe(address);
});
