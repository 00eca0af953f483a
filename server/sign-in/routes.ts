import { type Api } from '../http/api.ts';
import { loginRoutes } from './login-routes.ts';
import { meRoutes } from './me-routes.ts';
import { providerRoutes } from './provider-routes.ts';
import { tokenRoutes } from './token-routes.ts';
import { userSignInRoutes } from './user-routes.ts';

export function signInRoutes(api: Api): void {
  for (const add of [loginRoutes, providerRoutes, meRoutes, tokenRoutes, userSignInRoutes]) add(api);
}
