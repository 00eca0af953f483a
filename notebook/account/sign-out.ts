import { html } from 'lit';
import { typedBy } from '../maintenance/shelves.ts';
import { forgetLibraries, unsentEdits } from '../store/unsent.ts';
import { api } from '../team/api.ts';
import { confirmDialog } from '../team/form-dialog.ts';
import { me } from '../team/me.ts';
import { leaveEverywhere } from './other-tabs.ts';

/** Ends the login, and leaves nothing of the server's to the browser's next user. */
export async function signOut(user = me()?.user.name): Promise<void> {
  const leave = async (): Promise<void> => {
    await api.post('logout', undefined, { quietly: true });
    // A browser that refuses storage has kept nothing.
    if (user !== undefined) await forgetLibraries(user).catch(() => undefined);
    leaveEverywhere();
  };
  const edited = (await unsentEdits(user)).map(({ origin: { library, name } }) => `${library}/${name}`);
  const names = [...edited, ...(await typedBy(user)).map((name) => `the records in ${name}`)].join(', ');
  if (!names) return leave();
  const text = html`Only this browser has your latest edits of <b>${names}</b>. Signing out removes them, so save them
    first if you need them.`;
  await confirmDialog('Sign out and lose edits?', text, 'Sign out anyway', leave);
}
