import { createHash, randomBytes } from 'node:crypto';

export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

/** Names a login or a token in lists. It gives no right. */
export function newId(): string {
  return randomBytes(8).toString('hex');
}

/** All that the store keeps of a secret. 256 random bits need neither salt nor a slow hash. */
export function digestOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
