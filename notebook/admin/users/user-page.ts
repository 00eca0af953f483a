import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, textField } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { menuButton } from '../../controls/menu.ts';
import { properties } from '../../controls/view.ts';
import { api, path } from '../../team/api.ts';
import { Loaded } from '../../team/loaded.ts';
import { moment, screenHead } from '../../team/parts.ts';
import { addressOf } from '../../team/place.ts';
import { profileEditor } from '../profiles/profile-editor.ts';
import { SavingForm, settingChanges } from '../profiles/saving-form.ts';
import { userMenu } from './actions.ts';
import { grantChanges, grantsEditor, grantWords } from './grants-editor.ts';
import { namePicker } from './name-picker.ts';
import { type Directory, EVERYONE, groupNames, loadDirectory, missingFrom, type User } from './people.ts';
import { userTags } from './user-list.ts';

function changeOf(before: User, after: User): object {
  const plain = (['fullName', 'email', 'administrator', 'disabled'] as const).filter(
    (key) => before[key] !== after[key],
  );
  return {
    ...Object.fromEntries(plain.map((key) => [key, after[key]])),
    join: missingFrom(before.groups, after.groups),
    leave: missingFrom(after.groups, before.groups),
    grants: grantChanges(before.grants, after.grants),
    ...settingChanges(before.profile, after.profile),
  };
}

function throughGroups({ groups }: Directory, user: User): unknown {
  if (user.administrator)
    return html`<p class="explanation whole">An administrator has every right, without grants.</p>`;
  return groups.map(({ name, grants }) =>
    grants.length && (name === EVERYONE || user.groups.includes(name))
      ? html`<p class="explanation whole">Through the group ${name}: ${grants.map(grantWords).join(', ')}.</p>`
      : nothing,
  );
}

function fields(directory: Directory, user: User, edit: (user: User) => void): TemplateResult {
  const put = (change: Partial<User>): void => edit({ ...user, ...change });
  return html`<div class="card form">
      ${textField('Full name', user.fullName ?? '', (fullName) => put({ fullName }))}
      ${textField('E-mail', user.email ?? '', (email) => put({ email }))}
      <div class="checks whole">
        ${checkbox('Administrator', user.administrator, (administrator) => put({ administrator }))}
        ${checkbox('Disabled', user.disabled, (disabled) => put({ disabled }))}
      </div>
      ${namePicker('Groups', groupNames(directory), user.groups, (groups) => put({ groups }))}
      ${grantsEditor(directory.grantable, user.grants, (grants) => put({ grants }))} ${throughGroups(directory, user)}
    </div>
    <div class="card">
      <h2>Profile</h2>
      <p class="explanation exceptions">
        What is not set here follows <a href=${addressOf('admin', 'profiles')}>the default user's profile</a>.
      </p>
      ${profileEditor({ of: 'user', settings: user.profile, inherited: directory.defaults, change: (profile) => put({ profile }) })}
    </div>`;
}

class UserPage extends SavingForm<User> {
  static override properties = properties('name');
  declare name: string;
  private readonly loaded = new Loaded(this, () =>
    Promise.all([loadDirectory(), api.get<User>(path`users/${this.name}`)]),
  );

  protected override render(): TemplateResult {
    const [list, { reload }] = [addressOf('admin', 'users'), this.loaded];
    const save = async (before: User, after: User): Promise<void> => {
      await api.patch(path`users/${this.name}`, changeOf(before, after));
      await reload();
    };
    const page = ([directory, user]: [Directory, User]): TemplateResult => {
      const menu = (): ReturnType<typeof userMenu> => userMenu(directory, user, reload, () => (location.hash = list));
      return html`${screenHead(
        user.name,
        html`Added ${moment(user.createdAt)} ${userTags(user)}`,
        menuButton('Actions', menu, html`Actions${icon('chevron-down')}`),
      )}
      ${this.form(user, (shown, edit) => fields(directory, shown, edit), save)}`;
    };
    return html`<a class="back-to-users" href=${list}>All users</a>${this.loaded.show(page)}`;
  }
}

customElements.define('ff-user-page', UserPage);
