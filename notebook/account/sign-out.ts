import { api } from '../team/api.ts';
import { leaveEverywhere } from './other-tabs.ts';

export async function signOut(): Promise<void> {
  await api.post('logout', undefined, { quietly: true });
  leaveEverywhere();
}
