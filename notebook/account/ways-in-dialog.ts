import { html, nothing } from 'lit';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { textField } from '../controls/form.ts';
import { properties, View } from '../controls/view.ts';
import { api, path } from '../team/api.ts';
import { confirmDialog, formDialog } from '../team/form-dialog.ts';
import { Loaded } from '../team/loaded.ts';
import { moment } from '../team/parts.ts';
import { NewPassword } from './fields.ts';
import { inviteDialog } from './link-dialog.ts';
import { button, identityList, loginList, section, tokenList } from './lists.ts';
import { type Identity, type WaysIn } from './shapes.ts';
import { tokenDialog } from './token-dialog.ts';

function setPassword(user: string): Promise<boolean> {
  const password = new NewPassword();
  return formDialog({
    title: `Set the password of ${user}`,
    submit: 'Set it',
    body: () =>
      html`<div class="credentials">
        <p>Their logins will end.</p>
        ${password.fields(true)}
      </div>`,
    act: () => api.put(path`users/${user}/password`, { password: password.value }),
  });
}

function removePassword(user: string): Promise<boolean> {
  const text = `${user} will be signed out, and neither their password nor their link will work. Their tokens and the provider still will.`;
  return confirmDialog('Remove the password?', text, 'Remove', () => api.delete(path`users/${user}/password`));
}

function connect(user: string): Promise<boolean> {
  const key = { issuer: '', subject: '' };
  return formDialog({
    title: `Connect an account to ${user}`,
    submit: 'Connect',
    body: () =>
      html`<div class="credentials">
        ${textField('Issuer', key.issuer, (typed) => (key.issuer = typed), { hint: "The provider's URL, to the letter." })}
        ${textField('Subject', key.subject, (typed) => (key.subject = typed), { hint: 'Its ID for the account. A refused sign-in shows it.' })}
      </div>`,
    act: () => api.post(path`users/${user}/identities`, key),
  });
}

function disconnect(user: string, { issuer, subject }: Identity): Promise<boolean> {
  return confirmDialog(
    'Disconnect the account?',
    `${user} will be signed out where they came in by a provider.`,
    'Disconnect',
    () => api.delete(path`users/${user}/identities`, undefined, { query: { issuer, subject } }),
  );
}

function signOutEverywhere(user: string): Promise<boolean> {
  return confirmDialog('End the logins?', `${user} will have to sign in again.`, 'End them', () =>
    api.delete(path`users/${user}/logins`),
  );
}

class UsersWaysIn extends View {
  static override properties = properties('user');
  declare user: string;
  private readonly ways = new Loaded(this, () => api.get<WaysIn>(path`users/${this.user}/sign-in`));

  private sections({ user, passwordSetAt, linkExpiresAt, identities, tokens, logins }: WaysIn): unknown {
    const { reload } = this.ways;
    const doing = (label: string, act: (user: string) => Promise<unknown>): unknown =>
      button(label, () => act(user).then(reload));
    const state = html`${passwordSetAt ? html`Last set ${moment(passwordSetAt)}.` : 'There is none.'}
    ${linkExpiresAt ? html`A link works until ${moment(linkExpiresAt)}.` : nothing}`;
    return [
      section('Password', state, [
        doing('Make a link', inviteDialog),
        doing('Set a password', setPassword),
        (passwordSetAt ?? linkExpiresAt) && doing('Remove', removePassword),
      ]),
      section(
        'Single sign-on',
        '',
        doing('Connect an account', connect),
        identityList(identities, (identity) => disconnect(user, identity).then(reload)),
      ),
      section('API tokens', '', doing('New token', tokenDialog), tokenList(tokens, 'tokens', reload)),
      section(
        'Logins',
        '',
        logins.some(({ current }) => !current) ? doing('End the logins', signOutEverywhere) : nothing,
        loginList(logins),
      ),
    ];
  }

  protected override render(): unknown {
    return this.ways.show((ways) => this.sections(ways));
  }
}

customElements.define('ff-ways-in', UsersWaysIn);

/** For an administrator: everything that lets someone in as a user. */
export function waysInDialog(user: string): void {
  openDialog({
    title: `How ${user} signs in`,
    size: 'wide',
    body: (dialog) => html`<ff-ways-in .user=${user}></ff-ways-in>${doneButton(dialog)}`,
  });
}
