import { api } from '../team/api.ts';
import { loadMe } from '../team/me.ts';

export async function signOut(): Promise<void> {
  await api.post('logout', undefined, { quietly: true });
  await loadMe(true);
  location.hash = '#/';
}
