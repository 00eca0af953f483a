import { html } from 'lit';
import { labelled, valueOf } from '../controls/form.ts';
import { properties, View } from '../controls/view.ts';
import { api } from '../team/api.ts';
import { failure, Loaded } from '../team/loaded.ts';
import { loadMe } from '../team/me.ts';
import { type Place } from '../team/place.ts';
import { hasStatus } from '../team/refusal.ts';
import { cardForm, entrance } from './card-form.ts';
import { nameField, NewPassword } from './fields.ts';
import { providerOrPassword } from './provider-button.ts';
import { type Offer } from './shapes.ts';

/** Opening a link does not use it up, since mail programs open links to scan them. */
class LinkScreen extends View {
  static override properties = properties('secret');
  declare secret: string;
  private readonly password = new NewPassword();
  private readonly newcomer = { name: '', fullName: '' };
  private readonly link = new Loaded(this, async () => {
    const { user } = await api.post<{ user?: string }>('link/check', { secret: this.secret });
    return { user, ...(await api.get<Offer>('login')) };
  });

  private async use(more: object, then: string): Promise<void> {
    await api.post('link/use', { secret: this.secret, password: this.password.value, ...more }, { quietly: true });
    // The secret leaves the history.
    history.replaceState(null, '', '#/');
    await loadMe(true);
    history.replaceState(null, '', then);
    dispatchEvent(new HashChangeEvent('hashchange'));
  }

  private first(): unknown {
    const { newcomer } = this;
    const fullName = html`<input
      autocomplete="name"
      @input=${(event: Event) => (newcomer.fullName = valueOf(event))}
    />`;
    return cardForm({
      body: html`<p>You will be this server's first administrator, and can then invite the others.</p>
        ${nameField(newcomer)}${labelled('Full name (optional)', fullName)}${this.password.fields()}`,
      submit: 'Create the administrator',
      act: () => this.use({ name: newcomer.name, fullName: newcomer.fullName || undefined }, '#/admin'),
    });
  }

  private known(name: string, provider?: string): unknown {
    return cardForm({
      body: html`${providerOrPassword(provider, { link: this.secret })}${nameField({ name }, { fixed: true })}${this.password.fields(true)}`,
      submit: 'Set the password and sign in',
      act: () => this.use({}, '#/'),
    });
  }

  protected override render(): unknown {
    const { value, error } = this.link;
    if (hasStatus(error, 404))
      return entrance(
        'This link does not work',
        html`${failure(error)}
          <p><a href="#/sign-in">Sign in</a> if you have a password.</p>`,
      );
    const content = this.link.show(({ user, provider }) =>
      user === undefined ? this.first() : this.known(user, provider),
    );
    return entrance(value?.user === undefined ? 'Welcome to Fanfold' : 'Choose a password', content);
  }
}

customElements.define('ff-link', LinkScreen);

export function screen({ parts }: Place): unknown {
  return html`<ff-link .secret=${parts.at(0) ?? ''}></ff-link>`;
}
