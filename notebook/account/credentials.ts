import { html, nothing, type TemplateResult } from 'lit';
import { api } from '../team/api.ts';
import { nameField, noticeOf, passwordField } from './fields.ts';
import { providerOrPassword } from './provider-button.ts';
import { type Offer } from './shapes.ts';

/** Where the provider's own tab ends. */
const SIGNED_IN_BESIDE = '#/sign-in?beside';

/** What the sign-in screen and the sign-in dialog both ask. `again` is the user whose login has ended. */
export class Credentials {
  private readonly typed: { name: string; password: string };
  private readonly again?: string;

  constructor(again?: string) {
    this.again = again;
    this.typed = { name: again ?? '', password: '' };
  }

  fields({ provider, needsAdministrator, notice }: Offer, returnTo: string): TemplateResult {
    const fixed = this.again !== undefined;
    const first = html`<p class="explanation">
      This server has no administrator yet. Open the link that it printed when it started, or run
      <code>fanfold admin first-administrator</code>.
    </p>`;
    return html`${needsAdministrator ? first : nothing}${noticeOf(notice)}
    ${providerOrPassword(provider, { returnTo: fixed ? SIGNED_IN_BESIDE : returnTo }, fixed)}
    ${nameField(this.typed, { fixed })}
    ${passwordField('Password', (password) => (this.typed.password = password), { focus: fixed })}`;
  }

  send(): Promise<unknown> {
    return api.post('login', this.typed, { quietly: true });
  }
}

/** The server takes only a place in this page as the way back. */
export function wayBack(address: string | null): string {
  return address !== null && /^#\/[!-~]{0,1990}$/.test(address) ? address : '#/';
}
