import { z } from '@hono/zod-openapi';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { ADMINISTRATOR, PERSON } from '../rights/rules.ts';
import { anyTokenRequest, newToken, token, tokenRequest } from './schemas.ts';
import { createToken, listTokens, revokeToken } from './tokens.ts';

const LISTED = { 200: json('The tokens, without their secrets.', z.object({ tokens: z.array(token) })) };
const MADE = { 201: json('The token.', newToken) };
const REVOKED = { 204: { description: 'It works no more.' }, 404: refusal('There is no such token.') };

export function tokenRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/me/tokens',
      id: 'listOwnTokens',
      summary: 'Your tokens',
      rule: PERSON,
      responses: LISTED,
    },
    async ({ caller }) => ({ tokens: await listTokens(caller, {}) }),
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/me/tokens',
      id: 'createOwnToken',
      summary: 'Make a token',
      rule: PERSON,
      body: tokenRequest,
      responses: MADE,
    },
    async ({ context, caller, body }) => context.json(await createToken(caller, body), 201),
  );
  api.route(
    {
      method: 'delete',
      path: '/api/v1/me/tokens/{id}',
      id: 'revokeOwnToken',
      summary: 'Revoke a token of yours',
      rule: PERSON,
      responses: REVOKED,
    },
    async ({ caller, params }) => void (await revokeToken(caller, params.id, 'own')),
  );

  api.route(
    {
      method: 'get',
      path: '/api/v1/tokens',
      id: 'listTokens',
      summary: "Everybody's tokens",
      rule: ADMINISTRATOR,
      responses: LISTED,
    },
    async ({ caller }) => ({ tokens: await listTokens(caller, 'all') }),
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/users/{name}/tokens',
      id: 'createToken',
      summary: 'Make a token for a user',
      description: 'No token can do this.',
      rule: ADMINISTRATOR,
      body: anyTokenRequest,
      responses: MADE,
    },
    async ({ context, caller, params, body }) =>
      context.json(await createToken(caller, { ...body, user: params.name }), 201),
  );
  api.route(
    {
      method: 'delete',
      path: '/api/v1/tokens/{id}',
      id: 'revokeToken',
      summary: "Revoke anybody's token",
      rule: ADMINISTRATOR,
      responses: REVOKED,
    },
    async ({ caller, params }) => void (await revokeToken(caller, params.id, 'anyones')),
  );
}
