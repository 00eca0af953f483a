import { html, nothing } from 'lit';
import { type Dialog } from '../controls/dialog.ts';
import { attempt } from '../controls/local-files.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { followMe, me } from '../team/me.ts';
import { Credentials, wayBack } from './credentials.ts';
import { type Offer } from './shapes.ts';
import { signOut } from './sign-out.ts';

/** Resolves once signed in, and rejects if the user gives up. `again` is the user whose login has ended. */
export async function signIn(again?: string): Promise<void> {
  const offer = await api.get<Offer>('login').catch(() => ({ needsAdministrator: false }));
  const credentials = new Credentials(again);
  let open: Dialog | undefined;
  let isInElsewhere = false as boolean;
  const unfollow = followMe(() => (isInElsewhere = me() !== undefined) && open?.close());
  const ended = html`<p>Your login has ended. Your work is still here, and goes on once you have signed in.</p>`;
  const other = html`<p class="explanation">
    Not you?
    <button type="button" class="link" @click=${() => attempt('sign out', () => signOut(again))}>Sign out</button>
  </p>`;
  const isDone = await formDialog({
    title: again ? 'Sign in again' : 'Sign in',
    submit: 'Sign in',
    body(dialog) {
      open = dialog;
      return html`<div class="credentials">
        ${again ? ended : nothing}${credentials.fields(offer, wayBack(location.hash))}${again ? other : nothing}
      </div>`;
    },
    act: () => credentials.send(),
  });
  unfollow();
  if (!isDone && !isInElsewhere) throw new Error('You are not signed in.');
}
