import { html, nothing } from 'lit';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { checkbox, selectField, textField } from '../controls/form.ts';
import { api, path } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { me } from '../team/me.ts';
import { copyBox } from '../team/parts.ts';
import { linkTo } from '../team/place.ts';

const SCOPES = [
  ['run', 'Run reports'],
  ['read', 'Read notebooks and shared files'],
  ['write', 'Change notebooks'],
] as const;
const ADMINISTRATORS_SCOPES = [
  ['admin', 'Administer the server'],
  ['metrics', 'Read its metrics'],
] as const;
const LIVES = [
  ['7', 'After a week'],
  ['30', 'After 30 days'],
  ['90', 'After 90 days'],
  ['365', 'After a year'],
  ['never', 'Never'],
] as const;

function showSecret(token: string): void {
  openDialog({
    title: 'Your new token',
    body: (dialog) =>
      html`<div class="credentials">
          <p>Copy it now. The server keeps only its hash, so it cannot be shown again.</p>
          ${copyBox('The token', token)}
          <p class="explanation">A program sends it in a header:</p>
          <pre>curl -H "Authorization: Bearer $TOKEN" ${linkTo('api/v1/me')}</pre>
        </div>
        ${doneButton(dialog)}`,
  });
}

/** Makes a token for whoever is signed in or, for an administrator, for `user`. */
export async function tokenDialog(user?: string): Promise<boolean> {
  const asked = { name: '', life: '90', libraries: '' };
  const scopes = new Set(['run']);
  const offered = [...SCOPES, ...(me()?.user.administrator ? ADMINISTRATORS_SCOPES : [])];
  let token = '';
  const isDone = await formDialog({
    title: user ? `New token for ${user}` : 'New token',
    submit: 'Make the token',
    body: () =>
      html`<div class="credentials">
        ${textField('What it is for', asked.name, (name) => (asked.name = name), { placeholder: 'Nightly sales report' })}
        <fieldset>
          <legend>What it may do, within ${user ? "its user's" : 'your'} rights</legend>
          ${offered.map(([scope, label]) => checkbox(`${label} (${scope})`, scopes.has(scope), (isOn) => (isOn ? scopes.add(scope) : scopes.delete(scope))))}
        </fieldset>
        ${textField('Only these libraries', asked.libraries, (libraries) => (asked.libraries = libraries), { placeholder: 'All', hint: 'Names with commas between them. ~ is the private library.' })}
        ${selectField('Expires', asked.life, LIVES, (life) => (asked.life = life))}
        ${asked.life === 'never' ? html`<p class="explanation">It works until it is revoked, even after a change of password.</p>` : nothing}
      </div>`,
    async act() {
      const libraries = asked.libraries.split(/[\s,]+/).filter(Boolean);
      ({ token } = await api.post<{ token: string }>(user ? path`users/${user}/tokens` : 'me/tokens', {
        name: asked.name,
        scopes: [...scopes],
        libraries: libraries.length ? libraries : undefined,
        days: asked.life === 'never' ? null : Number(asked.life),
      }));
    },
  });
  if (isDone) showSecret(token);
  return isDone;
}
