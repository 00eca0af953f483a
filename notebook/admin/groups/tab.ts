import { html, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { icon } from '../../controls/icons.ts';
import { View } from '../../controls/view.ts';
import '../../styles/users.css';
import { api, path, withQuery } from '../../team/api.ts';
import { confirmDialog } from '../../team/form-dialog.ts';
import { Loaded } from '../../team/loaded.ts';
import { screenHead } from '../../team/parts.ts';
import { addressOf } from '../../team/place.ts';
import { table } from '../../team/table.ts';
import { grantWords } from '../users/grants-editor.ts';
import { type Directory, EVERYONE, type Group, loadDirectory } from '../users/people.ts';
import { groupDialog } from './group-dialog.ts';

function confirmDeletion({ name, members, grants }: Group): Promise<boolean> {
  const loss = grants.length ? `, and lose what it grants them: ${grants.map(grantWords).join(', ')}` : '';
  const text = `It has ${counted(members.length, 'member')}. They stay as users${loss}.`;
  return confirmDialog(`Delete the group ${name}`, text, 'Delete', () => api.delete(path`groups/${name}`));
}

function membersLink({ name, members }: Group): TemplateResult {
  const address = withQuery(addressOf('admin', 'users'), { group: name === EVERYONE ? undefined : name });
  return html`<a href=${address}>${counted(members.length, 'user')}</a>`;
}

class GroupList extends View {
  private readonly directory = new Loaded(this, loadDirectory);

  private async reloadIf(dialog: Promise<boolean>): Promise<void> {
    if (await dialog) await this.directory.reload();
  }

  private list(directory: Directory): TemplateResult {
    const edit = (group?: Group): Promise<void> => this.reloadIf(groupDialog(directory, group));
    const add = html`<button type="button" class="primary" @click=${() => edit()}>${icon('plus')}Add a group</button>`;
    return html`${screenHead('Groups', 'What a group is granted, each of its members has.', add)}
    ${table({
      label: 'Groups',
      rows: directory.groups,
      name: ({ name }) => name,
      columns: [
        {
          title: 'Name',
          cell: (group) =>
            html`<button type="button" class="group-name" @click=${() => edit(group)}>${group.name}</button>`,
          sort: ({ name }) => name,
        },
        {
          title: 'Description',
          cell: ({ name, description }) => description ?? (name === EVERYONE ? 'Every user' : ''),
        },
        { title: 'Members', cell: membersLink, sort: ({ members }) => members.length },
        { title: 'Grants', cell: ({ grants }) => grants.map(grantWords).join(', ') },
      ],
      empty: 'There are no groups.',
      menu: (group) => [
        { label: 'Change…', act: () => edit(group) },
        { label: 'Delete…', disabled: group.name === EVERYONE, act: () => this.reloadIf(confirmDeletion(group)) },
      ],
    })}`;
  }

  protected override render(): unknown {
    return this.directory.show((directory) => this.list(directory));
  }
}

customElements.define('ff-group-list', GroupList);

export function tab(): TemplateResult {
  return html`<ff-group-list></ff-group-list>`;
}
