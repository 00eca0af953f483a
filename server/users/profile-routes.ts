import { defaultOptionsSchema, profileSchema } from '../../core/index.ts';
import { type Api } from '../http/api.ts';
import { json } from '../http/openapi.ts';
import { ADMINISTRATOR, PERSON } from '../rights/rules.ts';
import { changeDefaultProfile, defaultProfile, setOwnOptions } from './profiles.ts';
import { settingsChangeSchema } from './shapes.ts';

const DEFAULT = {
  path: '/api/v1/default-profile',
  rule: ADMINISTRATOR,
  responses: { 200: json("The default user's settings.", profileSchema) },
};

export function profileRoutes(api: Api): void {
  api.route(
    { ...DEFAULT, method: 'get', id: 'defaultProfile', summary: 'The profile that every user inherits' },
    ({ caller }) => defaultProfile(caller.store),
  );
  api.route(
    {
      ...DEFAULT,
      method: 'patch',
      id: 'changeDefaultProfile',
      summary: 'Change the profile that every user inherits',
      body: settingsChangeSchema,
    },
    ({ caller, body }) => changeDefaultProfile(caller, body),
  );
  api.route(
    {
      method: 'put',
      path: '/api/v1/me/options',
      id: 'setOwnOptions',
      summary: "Choose one's own defaults for a transaction's options",
      rule: PERSON,
      body: defaultOptionsSchema,
      responses: { 204: { description: 'They hold from the next run on, but for those that the profile fixes.' } },
    },
    ({ caller, body }) => setOwnOptions(caller, body),
  );
}
