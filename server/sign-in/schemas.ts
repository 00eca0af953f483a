import { z } from '@hono/zod-openapi';
import { SCOPES } from '../rights/actor.ts';

/** The policy says what is too long; this only bounds the work. */
export const typedText = z.string().max(10_000);

const time = z.iso.datetime();
const mode = z.enum(['online', 'batch']).describe('Which limits of the profile apply.');

export const tokenRequest = z.strictObject({
  name: typedText.describe('What it is for.'),
  scopes: z.array(z.enum(SCOPES)),
  libraries: z.array(typedText).max(100).optional().describe('It reaches only these.'),
  days: z.number().nullable().optional().describe('By default 90. With null it never expires.'),
});

export const anyTokenRequest = tokenRequest.extend({ mode: mode.optional() });

export const token = z.object({
  id: z.string(),
  user: z.string(),
  name: z.string(),
  scopes: z.array(z.enum(SCOPES)),
  libraries: z.array(z.string()).optional(),
  mode,
  createdAt: time,
  usedAt: time.optional(),
  expiresAt: time.optional(),
});

export const newToken = token.extend({ token: z.string().describe('The secret. It is never shown again.') });

export const identityKey = z.strictObject({ issuer: z.string().max(1000), subject: z.string().max(255) });

export const waysInSchema = z.object({
  user: z.string(),
  passwordSetAt: time.optional(),
  linkExpiresAt: time.optional(),
  identities: z.array(identityKey.extend({ user: z.string(), linkedAt: time })),
  logins: z.array(
    z.object({
      id: z.string(),
      user: z.string(),
      method: z.enum(['password', 'link', 'oidc']),
      address: z.string().optional(),
      browser: z.string().optional(),
      startedAt: time,
      seenAt: time,
      current: z.boolean(),
    }),
  ),
  tokens: z.array(token),
});

export const ended = z.object({ ended: z.number() });
