import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { refused } from '../rights/refused.ts';

interface Cost {
  /** The logarithm of scrypt's N. */
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

/** It takes 32 MiB. Each hash states its own cost, so this can rise in a later release. */
const COST: Cost = { ln: 15, r: 8, p: 3 };
const PREFIX = `$scrypt$v=1$ln=${COST.ln},r=${COST.r},p=${COST.p}$`;
const HASH = /^\$scrypt\$v=1\$ln=(1\d),r=([1-8]),p=([1-9]|1[0-6])\$([\w-]{22})\$([\w-]{43})$/;
/** Of Node's four threads for slow work, the rest stay free for files. */
const AT_ONCE = 2;
const MOST_WAITING = 200;

let running = 0;
const waiting: (() => void)[] = [];

async function derive(password: string, salt: Buffer, { ln, r, p }: Cost): Promise<Buffer> {
  if (waiting.length >= MOST_WAITING)
    throw refused('unavailable', 'busy', 'Too many people are signing in. Try again shortly.');
  if (running < AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await new Promise((resolve, reject) =>
      // Keyboards differ in how they encode an accent.
      scrypt(password.normalize('NFKC'), salt, 32, { N: 2 ** ln, r, p, maxmem: 256 * r * 2 ** ln }, (thrown, key) =>
        thrown ? reject(thrown) : resolve(key),
      ),
    );
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  return `${PREFIX}${salt.toString('base64url')}$${(await derive(password, salt, COST)).toString('base64url')}`;
}

/** It does the same work without a hash, so that the time does not tell who has an account. */
export async function matchesHash(password: string, hash: string | undefined): Promise<boolean> {
  const parts = HASH.exec(hash ?? '');
  if (!parts) return hashPassword(password).then(() => false);
  const [, ln, r, p, salt, key] = parts;
  const derived = await derive(password, Buffer.from(salt, 'base64url'), { ln: +ln, r: +r, p: +p });
  return timingSafeEqual(derived, Buffer.from(key, 'base64url'));
}

export function isOutdated(hash: string): boolean {
  return !hash.startsWith(PREFIX);
}
