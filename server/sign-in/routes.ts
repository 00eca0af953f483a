import { type Api } from '../http/api.ts';
import { meRoutes } from './me-routes.ts';

export function signInRoutes(api: Api): void {
  meRoutes(api);
}
