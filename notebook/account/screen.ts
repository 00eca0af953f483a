import { html, nothing } from 'lit';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { View } from '../controls/view.ts';
import { api, path } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { Loaded } from '../team/loaded.ts';
import { isTeam, me } from '../team/me.ts';
import { moment, screenHead } from '../team/parts.ts';
import { nameField, NewPassword, noticeOf, passwordField } from './fields.ts';
import { button, identityList, loginList, section, tokenList } from './lists.ts';
import { providerButton } from './provider-button.ts';
import { type Offer, type WaysIn } from './shapes.ts';
import { signOut } from './sign-out.ts';
import { tokenDialog } from './token-dialog.ts';

async function chooseOptions(): Promise<void> {
  await (await import('../admin/profiles/own-options-dialog.ts')).ownOptionsDialog();
}

class Account extends View {
  private readonly ways = new Loaded(this, async () => ({
    ...(await api.get<WaysIn>('me/sign-in')),
    ...(await api.get<Offer>('login')),
  }));

  private async changePassword(name: string): Promise<void> {
    const password = new NewPassword();
    let current = '';
    const isDone = await formDialog({
      title: 'Change your password',
      submit: 'Change it',
      body: () =>
        html`<div class="credentials">
          ${nameField({ name }, { fixed: true })}${passwordField('Current password', (typed) => (current = typed), { focus: true })}${password.fields()}
        </div>`,
      act: () => api.put('me/password', { current, password: password.value }),
    });
    if (!isDone) return;
    toast('Your password is changed, and your other logins have ended.');
    await this.ways.reload();
  }

  private end(route: string): Promise<void> {
    return attempt('end the login', () => api.delete(route).finally(() => void this.ways.reload()));
  }

  private sections({ user, passwordSetAt, provider, notice, identities, tokens, logins }: WaysIn & Offer): unknown {
    const { reload } = this.ways;
    const password = passwordSetAt
      ? section(
          'Password',
          html`Last set ${moment(passwordSetAt)}.`,
          button('Change the password', () => this.changePassword(user)),
        )
      : section('Password', 'You have none. An administrator can send you a link to set one.', nothing);
    const connect = provider && providerButton({ label: `Connect ${provider}`, route: 'me/identities' });
    return [
      noticeOf(notice),
      password,
      provider || identities.length
        ? section(
            'Single sign-on',
            'A connected account signs you in without a password.',
            connect,
            identityList(identities),
          )
        : nothing,
      section(
        'API tokens',
        'A token lets a script or a scheduled job act for you.',
        button('New token', async () => (await tokenDialog()) && reload()),
        tokenList(tokens, 'me/tokens', reload),
      ),
      section(
        'Default options',
        'How your reports print dates and numbers, and on what paper.',
        button('Choose defaults', () => attempt('show your options', chooseOptions)),
      ),
      section(
        'Logins',
        'Where you are signed in.',
        logins.length > 1 ? button('End all others', () => this.end('me/logins')) : nothing,
        loginList(logins, ({ id }) => this.end(path`me/logins/${id}`)),
      ),
    ];
  }

  protected override render(): unknown {
    const user = me()?.user;
    if (!isTeam() || !user)
      return screenHead('Your account', 'This server has no logins. Start it with --team for those.');
    const facts = [
      user.fullName ? `${user.fullName} (${user.name})` : user.name,
      user.administrator && 'administrator',
      user.groups.length && `in ${user.groups.join(', ')}`,
    ];
    return html`${screenHead(
      'Your account',
      facts.filter(Boolean).join(' · '),
      button('Sign out', () => attempt('sign out', signOut)),
    )}
    ${this.ways.show((ways) => this.sections(ways))}`;
  }
}

customElements.define('ff-account', Account);

export function screen(): unknown {
  return html`<main class="screen"><ff-account></ff-account></main>`;
}
