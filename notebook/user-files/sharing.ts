import { html, nothing, type TemplateResult } from 'lit';
import { checkbox, type Choice, selectField, textField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { properties, View } from '../controls/view.ts';
import { api, path } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { Loaded } from '../team/loaded.ts';
import { me } from '../team/me.ts';
import { table } from '../team/table.ts';
import { routeOf } from './routes.ts';
import { type PlacedFile } from './shapes.ts';

interface Grant {
  readonly holder: { readonly type: string; readonly name: string };
  readonly rights: string;
}

/** Whoever has a grant may read. */
const RIGHTS = { U: 'Update', A: 'Add', D: 'Delete' };
const HOLDERS: readonly Choice[] = [
  ['user', 'A user'],
  ['group', 'A group'],
];

function holderName({ holder: { type, name } }: Grant): string {
  return type === 'group' ? `${name} (group)` : name;
}

function rightsInWords({ rights }: Grant): string {
  const held = Object.entries(RIGHTS).filter(([letter]) => rights.includes(letter));
  return ['Read', ...held.map(([, label]) => label)].join(', ');
}

/** Who else may use one of the user's files on the server. */
class Sharing extends View {
  static override properties = properties('file');
  declare file: PlacedFile;
  private readonly grants = new Loaded(this, () => api.get<{ grants: Grant[] }>(`${routeOf(this.file.name)}/grants`));

  private addressOf({ type, name }: Grant['holder']): string {
    return routeOf(this.file.name) + path`/grants/${type}/${name}`;
  }

  private async edit(old?: Grant): Promise<void> {
    const [holder, rights] = [{ type: 'user', name: '', ...old?.holder }, new Set(old?.rights)];
    const groups = [...new Set(['everyone', ...(me()?.user.groups ?? [])])].map((name) => [name, name] as const);
    const who = (): TemplateResult =>
      html`${selectField('With', holder.type, HOLDERS, (type) => (holder.type = type))}
      ${textField('Name', holder.name, (name) => (holder.name = name), { suggestions: holder.type === 'group' ? groups : undefined })}`;
    await formDialog({
      title: old ? `Rights of ${holderName(old)}` : `Share ${this.file.name}`,
      submit: old ? 'Save' : 'Share',
      body: () =>
        html`<div class="form">
          ${old ? nothing : who()}
          <div class="whole file-buttons" role="group" aria-label="Rights">
            They may read it, and
            ${Object.entries(RIGHTS).map(([letter, label]) => checkbox(label, rights.has(letter), (on) => rights[on ? 'add' : 'delete'](letter)))}
          </div>
        </div>`,
      act: () => {
        if (!holder.name.trim()) throw new Error(`Name the ${holder.type}.`);
        const letters = Object.keys(RIGHTS).filter((letter) => rights.has(letter));
        return api.put(this.addressOf({ ...holder, name: holder.name.trim() }), { rights: `R${letters.join('')}` });
      },
    });
    await this.grants.reload();
  }

  protected override render(): TemplateResult {
    const { name, owner = me()?.user.name } = this.file;
    const revoke = ({ holder }: Grant): Promise<void> =>
      attempt('take it away', () => api.delete(this.addressOf(holder)).then(this.grants.reload));
    const list = ({ grants }: { grants: Grant[] }): unknown =>
      grants.length
        ? table({
            label: `Grants of ${name}`,
            rows: grants,
            name: holderName,
            empty: nothing,
            columns: [
              { title: 'Shared with', cell: holderName },
              { title: 'Rights', cell: rightsInWords },
            ],
            menu: (grant) => [
              { label: 'Change the rights…', act: () => this.edit(grant) },
              { label: 'Take it away', act: () => revoke(grant) },
            ],
          })
        : nothing;
    return html`<h2>Sharing</h2>
      <p class="explanation">
        Those you share it with name it <code>${name.includes('/') ? name : `${owner}/${name}`}</code> in their
        notebooks.
      </p>
      ${this.grants.show(list)}
      <div class="file-buttons">
        <button type="button" @click=${() => this.edit()}>${icon('users')}Share…</button>
      </div>`;
  }
}

customElements.define('ff-user-file-sharing', Sharing);
