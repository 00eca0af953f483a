import { html, type TemplateResult } from 'lit';
import { checkbox, type Choice, selectField, textField } from '../../controls/form.ts';
import { type Dialog } from '../../controls/dialog.ts';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { isTeam } from '../../team/me.ts';
import { grantsEditor, grantChanges } from './grants-editor.ts';
import { namePicker } from './name-picker.ts';
import { type Directory, groupNames, type User } from './people.ts';

/** Resolves with the new user, and whether they are to get a link. */
export async function addDialog(
  directory: Directory,
  model?: User,
): Promise<{ user: User; invite: boolean } | undefined> {
  const typed = { name: '', fullName: '', email: '', administrator: false };
  let [original, groups, grants, invite] = [model, model?.groups ?? [], model?.grants ?? [], isTeam()];
  let user: User | undefined;
  const startFrom = (name: string): void => {
    original = directory.users.find((each) => each.name === name);
    [groups, grants] = [original?.groups ?? [], original?.grants ?? []];
  };
  const copies = directory.users.map(({ name }): Choice => [name, `A copy of ${name}`]);
  const body = ({ redraw }: Dialog): TemplateResult =>
    html`<div class="form">
      ${textField('Name', typed.name, (text) => (typed.name = text), { hint: 'For signing in. It cannot be changed.' })}
      ${textField('Full name', typed.fullName, (text) => (typed.fullName = text))}
      ${textField('E-mail', typed.email, (text) => (typed.email = text))}
      ${selectField('Start from', original?.name, [['', 'The default user'], ...copies], startFrom)}
      ${namePicker('Groups', groupNames(directory), groups, (chosen) => ((groups = chosen), redraw()))}
      ${grantsEditor(directory.grantable, grants, (chosen) => ((grants = chosen), redraw()))}
      <div class="checks whole">
        ${checkbox('Administrator', typed.administrator, (on) => (typed.administrator = on))}
        ${checkbox('Make a link to set a password', invite, (on) => (invite = on))}
      </div>
    </div>`;
  await formDialog({
    title: 'Add a user',
    submit: 'Add',
    body,
    async act() {
      const copied = { copyOf: original?.name, groups, grants: grantChanges(original?.grants ?? [], grants) };
      user = await api.post<User>('users', { ...typed, name: typed.name.trim(), ...copied });
    },
  });
  return user && { user, invite };
}
