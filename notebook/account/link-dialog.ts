import { html } from 'lit';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { attempt } from '../controls/local-files.ts';
import '../styles/account.css';
import { api, path } from '../team/api.ts';
import { copyBox, moment } from '../team/parts.ts';

/** Makes a one-time link for a user, and shows it. */
export function inviteDialog(user: string): Promise<void> {
  return attempt('make a link', async () => {
    const { url, expiresAt } = await api.post<{ url: string; expiresAt: string }>(path`users/${user}/link`, {});
    openDialog({
      title: `A link for ${user}`,
      body: (dialog) =>
        html`<div class="credentials">
            <p>Whoever opens it can set the password of ${user}, so send it to them alone.</p>
            ${copyBox('The link', url)}
            <p class="explanation">It works once, until ${moment(expiresAt)}. Any earlier link works no more.</p>
          </div>
          ${doneButton(dialog)}`,
    });
  });
}
