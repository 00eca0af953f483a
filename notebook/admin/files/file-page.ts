import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { type FileDescription } from '../../../datasets/index.ts';
import { checkbox, type Choice, selectField, textField } from '../../controls/form.ts';
import { attempt } from '../../controls/local-files.ts';
import { menuButton } from '../../controls/menu.ts';
import { properties, View } from '../../controls/view.ts';
import { dictionaryOf } from '../../shared-files/shared-files.ts';
import { api, path } from '../../team/api.ts';
import { confirmDialog, formDialog } from '../../team/form-dialog.ts';
import { Loaded } from '../../team/loaded.ts';
import { byteSize, moment, screenHead } from '../../team/parts.ts';
import { addressOf } from '../../team/place.ts';
import { table } from '../../team/table.ts';
import { type Definition, definitionOf, KINDS, typed } from './definition.ts';
import { dictionaryDialog } from './dictionary-dialog.ts';
import { exitsDialog } from './exits-dialog.ts';
import { grantList, grantsOf, userNames } from './grants.ts';
import { optionsDialog } from './options-dialog.ts';
import { sourceDialog } from './source-dialog.ts';

interface Uses {
  readonly superfiles: readonly string[];
  readonly notebooks: readonly { readonly library: string; readonly name: string }[];
}

function users({ superfiles, notebooks }: Uses): string {
  return [...superfiles, ...notebooks.map(({ library, name }) => `${library}/${name}`)].join(', ');
}

async function copy(name: string): Promise<void> {
  const asked = { name: `${name}-COPY`, grants: false };
  const isDone = await formDialog({
    title: `Copy ${name}`,
    submit: 'Copy',
    act: () => api.post(path`shared-files/${name}/copy`, asked),
    body: () =>
      html`${textField('Name', asked.name, (text) => (asked.name = text))}
      ${checkbox('With its grants', asked.grants, (on) => (asked.grants = on))}`,
  });
  if (isDone) location.hash = addressOf('admin', 'files', asked.name);
}

async function remove(name: string): Promise<void> {
  const used = users(await api.get<Uses>(path`shared-files/${name}/uses`));
  const text = `This removes ${name} with its grants, and cannot be undone.${used && ` It is read by ${used}.`}`;
  const act = (): Promise<unknown> =>
    api.delete(path`shared-files/${name}`, undefined, { query: { force: Boolean(used) } });
  if (await confirmDialog(`Delete ${name}?`, text, 'Delete', act)) location.hash = addressOf('admin', 'files');
}

function facts(file: Definition, uses?: Uses): TemplateResult {
  const { entry = {}, uploads } = file;
  const source = [entry.connection, file.kind === 'upload' ? '' : entry.path, entry.table, file.transaction];
  const all = {
    Kind: KINDS[file.kind],
    Source: source.map(typed).filter(Boolean).join(' · '),
    Uploaded: uploads.map((each) => `${each.path} (${byteSize(each.size)})`).join(', '),
    Reads: file.reads.join(', '),
    'Default exits': file.exits?.map(({ name }) => name).join(', '),
    'Read by': uses && users(uses),
    Changed: html`${moment(file.changedAt)} by ${file.changedBy}`,
  };
  const fact = ([term, value]: [string, unknown]): unknown =>
    value
      ? html`<dt>${term}</dt>
          <dd>${value}</dd>`
      : nothing;
  return html`<dl class="file-facts">${Object.entries(all).map(fact)}</dl>`;
}

function fieldList({ count, fields }: FileDescription): TemplateResult {
  return html`<p role="status">${counted(count, 'record')}, ${counted(fields.length, 'field')}</p>
    ${table({
      label: 'Fields',
      rows: fields,
      name: ({ name }) => name,
      empty: 'It has no field.',
      columns: [
        {
          title: 'Field',
          cell: ({ name, key }) => html`${name} ${key ? html`<span class="tag">key</span>` : nothing}`,
        },
        { title: 'Format', cell: ({ format }) => format },
        { title: 'Heading', cell: ({ heading }) => heading },
        { title: 'Description', cell: ({ description }) => description },
        { title: 'Values', cell: ({ range, examples }) => range?.join(' to ') ?? examples?.join(', ') },
      ],
    })}`;
}

/** One shared file: its definition, who may use it, and what a user gets of it. */
export class FilePage extends View {
  static override properties = properties('name');
  declare name: string;
  private previewed = '';
  private readonly file = new Loaded(this, () => definitionOf(this.name));
  private readonly uses = new Loaded(this, () => api.get<Uses>(path`shared-files/${this.name}/uses`));
  private readonly grants = new Loaded(this, () => grantsOf({ kind: 'file', object: this.name }));
  private readonly users = new Loaded(this, userNames);
  private readonly dictionary = new Loaded(this, () => dictionaryOf(this.name, this.previewed));

  protected override firstUpdated(): void {
    void this.uses.reload();
  }

  private button(label: string, open: () => Promise<boolean>): TemplateResult {
    // Also after a refusal, since the cause may be another's change.
    const run = (): Promise<void> =>
      attempt('open that', async () => {
        if (await open()) void this.dictionary.reload();
        await this.file.reload();
      });
    return html`<button type="button" @click=${run}>${label}</button>`;
  }

  private preview(names: readonly string[]): TemplateResult {
    const choices: Choice[] = [['', 'Myself'], ...names.map((name): Choice => [name, name])];
    const choose = (name: string): Promise<void> => ((this.previewed = name), this.dictionary.reload());
    return html`<div class="filters">${selectField('Seen as', this.previewed, choices, choose)}</div>`;
  }

  private page(file: Definition): TemplateResult {
    const { name } = file;
    const more = menuButton(`Actions for ${name}`, () => [
      { label: 'Make a copy…', act: () => copy(name) },
      { label: 'Delete…', act: () => attempt('delete it', () => remove(name)) },
    ]);
    const editFields = async (): Promise<boolean> => dictionaryDialog(file, (await dictionaryOf(name)).fields);
    return html`${screenHead(name, file.description, more)}${facts(file, this.uses.value)}
      <div class="file-buttons">
        ${this.button('Change…', () => sourceDialog(file))}
        ${file.kind === 'superfile' ? nothing : this.button('Dictionary…', editFields)}
        ${this.button('Options…', () => optionsDialog(file))} ${this.button('Default exits…', () => exitsDialog(file))}
      </div>
      <h2>Grants</h2>
      ${this.grants.show((grants) => grantList({ kind: 'file', object: name }, grants, this.grants.reload))}
      <h2>Fields</h2>
      ${file.kind === 'superfile' ? this.users.show((names) => this.preview(names)) : nothing}${this.dictionary.show(fieldList)}`;
  }

  protected override render(): TemplateResult {
    return html`<p><a href=${addressOf('admin', 'files')}>All files</a></p>
      ${this.file.show((file) => this.page(file))}`;
  }
}

customElements.define('ff-admin-file', FilePage);
