import { html, nothing, type TemplateResult } from 'lit';
import { type Dialog } from '../../controls/dialog.ts';
import { textField } from '../../controls/form.ts';
import { api, path } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { grantChanges, grantsEditor } from '../users/grants-editor.ts';
import { namePicker } from '../users/name-picker.ts';
import { type Directory, EVERYONE, type Group, missingFrom } from '../users/people.ts';

const BLANK: Group = { name: '', description: null, members: [], grants: [] };

/** Without a group, it adds one. */
export function groupDialog(directory: Directory, group = BLANK): Promise<boolean> {
  let { name, description, members, grants } = group;
  const [isNew, users] = [group === BLANK, directory.users.map((user) => user.name)];
  const body = ({ redraw }: Dialog): TemplateResult =>
    html`<div class="form">
      ${isNew ? textField('Name', name, (text) => (name = text)) : nothing}
      <div class=${isNew ? '' : 'whole'}>
        ${textField('Description', description ?? '', (text) => (description = text))}
      </div>
      ${
        group.name === EVERYONE
          ? html`<p class="explanation whole">Every user is a member.</p>`
          : namePicker('Members', users, members, (chosen) => ((members = chosen), redraw()))
      }
      ${grantsEditor(directory.grantable, grants, (chosen) => ((grants = chosen), redraw()))}
    </div>`;
  return formDialog({
    title: isNew ? 'Add a group' : `The group ${name}`,
    submit: isNew ? 'Add' : 'Save',
    body,
    act() {
      const change = {
        description,
        add: missingFrom(group.members, members),
        remove: missingFrom(members, group.members),
        grants: grantChanges(group.grants, grants),
      };
      return isNew ? api.post('groups', { name: name.trim(), ...change }) : api.patch(path`groups/${name}`, change);
    },
  });
}
