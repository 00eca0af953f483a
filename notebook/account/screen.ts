import { html } from 'lit';
import { me } from '../team/me.ts';
import { screenHead } from '../team/parts.ts';

export function screen(): unknown {
  return html`<main class="screen">${screenHead('Your account', me()?.user.name)}</main>`;
}
