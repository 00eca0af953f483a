import { z } from '@hono/zod-openapi';
import { profileOf } from '../../core/index.ts';
import { type Api } from '../http/api.ts';
import { json } from '../http/openapi.ts';
import { SCOPES } from '../rights/actor.ts';
import { SIGNED_IN } from '../rights/rules.ts';

const me = z.object({
  team: z.boolean().describe('Whether the server demands a login.'),
  user: z.object({
    name: z.string(),
    fullName: z.string().optional(),
    administrator: z.boolean(),
    groups: z.array(z.string()),
  }),
  profile: z.looseObject({}).describe('What the user may do, and within which limits.'),
  token: z.object({ scopes: z.array(z.enum(SCOPES)), libraries: z.array(z.string()).optional() }).optional(),
});

export function meRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/me',
      id: 'me',
      summary: 'Who is asking',
      rule: SIGNED_IN,
      responses: { 200: json('The user.', me) },
    },
    ({ caller }) => {
      const { name, fullName, administrator, groups, scopes, libraries } = caller.actor;
      return {
        team: api.services.settings.team,
        user: { name, fullName, administrator, groups },
        profile: profileOf({ runMode: caller.actor.mode }),
        token: scopes && { scopes, libraries },
      };
    },
  );
}
