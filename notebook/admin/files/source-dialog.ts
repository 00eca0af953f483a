import { html, type TemplateResult } from 'lit';
import { type Dialog } from '../../controls/dialog.ts';
import { type Choice, labelled, selectField, textField, valueOf } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { pickFiles } from '../../controls/local-files.ts';
import { freeName, stem } from '../../document/additions.ts';
import { definitionForm } from '../../shared-files/shared-files.ts';
import { api, path } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { Loaded } from '../../team/loaded.ts';
import { change, type Definition, KINDS, typed } from './definition.ts';

/** The keys that overrule what is detected. Any other key of the entry stays as it is. */
const READING = {
  sheet: 'Sheet',
  range: 'Cells',
  table: 'Table',
  encoding: 'Encoding',
  delimiter: 'Delimiter',
  skip: 'Lines to skip',
};
const CHOICES: readonly [key: string, label: string, choices: Record<string, string>][] = [
  ['header', 'First line', { true: 'Field names', false: 'A record' }],
  ['decimal', 'Decimal mark', { '.': 'Point', ',': 'Comma' }],
  ['dates', 'Dates', { iso: 'Year first', dmy: 'Day first', mdy: 'Month first' }],
];

/** Where a shared file's records come from, while that is being typed. */
class Source {
  kind: Definition['kind'];
  readonly entry: Record<string, unknown>;
  readonly uploads = new Map<string, File>();
  private dialog?: Dialog;
  private readonly host = { requestUpdate: (): void => this.dialog?.redraw() };
  private readonly connections = new Loaded(this.host, () => api.get<{ connections: string[] }>('connections'));
  private readonly tables = new Loaded(this.host, async () => {
    const connection = typed(this.entry.connection);
    return connection
      ? api.get<{ tables: { name: string }[] }>(path`connections/${connection}/tables`)
      : { tables: [] };
  });

  constructor(file?: Definition) {
    this.kind = file?.kind ?? 'upload';
    this.entry = { ...file?.entry };
  }

  /** The name that it suggests for itself. */
  get name(): string {
    const given = this.kind === 'table' ? typed(this.entry.table) : stem(typed(this.entry.path));
    return given && freeName(given, []);
  }

  choose(kind: string): void {
    this.kind = kind as Definition['kind'];
    for (const key of Object.keys(this.entry)) this.entry[key] = undefined;
    this.uploads.clear();
  }

  take(key: string, file: File): void {
    this.uploads.set(key, file);
    this.entry[key] = file.name;
  }

  private text(key: string, label: string, placeholder?: string): TemplateResult {
    return textField(label, typed(this.entry[key]), (text) => (this.entry[key] = text || undefined), { placeholder });
  }

  private upload(key: string, label: string): TemplateResult {
    const pick = async (): Promise<void> => {
      for (const file of await pickFiles(false)) this.take(key, file);
      this.dialog?.redraw();
    };
    return html`<div class="file-upload">
      <button type="button" @click=${pick}>${icon('file-up')}${label}…</button><span>${typed(this.entry[key])}</span>
    </div>`;
  }

  private choice([key, label, choices]: (typeof CHOICES)[number]): TemplateResult {
    const all: Choice[] = [['', 'Detected'], ...Object.entries(choices)];
    return selectField(label, typed(this.entry[key]), all, (value) => (this.entry[key] = value || undefined));
  }

  private table(): unknown {
    return this.connections.show(({ connections }) => {
      if (!connections.length)
        return html`<p>The server has no connection. Set one such as FANFOLD_CONNECTION_SHOP, and start it again.</p>`;
      const choices = (names: readonly string[]): Choice[] => names.map((name) => [name, name]);
      const connect = (name: string): void => {
        Object.assign(this.entry, { connection: name, table: undefined });
        void this.tables.reload();
      };
      return html`${selectField('Connection', typed(this.entry.connection), choices(connections), connect)}
      ${this.tables.show(({ tables }) => selectField('Table', typed(this.entry.table), choices(tables.map(({ name }) => name)), (name) => (this.entry.table = name)))}`;
    });
  }

  fields(dialog: Dialog): unknown {
    this.dialog = dialog;
    if (this.kind === 'table') return this.table();
    const place = (key: string, label: string, example: string): TemplateResult =>
      this.kind === 'upload' ? this.upload(key, label) : this.text(key, `${label} under the data folder`, example);
    return html`${place('path', 'File', 'hr/staff.csv')}
      <details>
        <summary>How it is read</summary>
        <div class="file-keys">
          ${Object.entries(READING).map(([key, label]) => this.text(key, label, 'Detected'))}${CHOICES.map((each) => this.choice(each))}
        </div>
        ${place('copybook', 'Copybook', '')}${place('ddm', 'DDM', '')}
      </details>`;
  }
}

/** Resolves with the new file's name, if one was added. */
export async function addDialog(dropped?: File): Promise<string | undefined> {
  const source = new Source();
  if (dropped) source.take('path', dropped);
  let [name, description] = ['', ''];
  const kinds = Object.entries(KINDS).filter(([kind]) => kind !== 'superfile');
  const act = (): Promise<unknown> => {
    const { kind, entry, uploads } = source;
    if (!source.name) throw new Error(kind === 'table' ? 'Choose a connection and a table.' : 'Choose the file.');
    const definition = { name: name.trim() || source.name, kind, entry, description: description.trim() || undefined };
    const parts = [...uploads.values()].map((file) => [file.name, file] as const);
    return api.post('shared-files', definitionForm(definition, parts));
  };
  const isDone = await formDialog({
    title: 'Share a file',
    submit: 'Add',
    act,
    body: (dialog) =>
      html`<div class="file-form">
        ${selectField('Kind', source.kind, kinds, (kind) => source.choose(kind))}${source.fields(dialog)}
        ${textField('Name', name, (text) => (name = text), { placeholder: source.name, hint: 'Notebooks call it by this name.' })}
        ${textField('Description', description, (text) => (description = text))}
      </div>`,
  });
  return isDone ? name.trim() || source.name : undefined;
}

export function sourceDialog(file: Definition): Promise<boolean> {
  const source = new Source(file);
  const view = { notebook: file.notebook ?? '', transaction: file.transaction ?? '', template: file.template ?? '' };
  let description = file.description ?? '';
  const isView = file.kind === 'superfile';
  const viewFields = (): TemplateResult =>
    html`${labelled('Notebook', html`<textarea class="code" rows="14" wrap="off" spellcheck="false" .defaultValue=${file.notebook ?? ''} @input=${(event: Event) => (view.notebook = valueOf(event))}></textarea>`)}
    ${textField('Transaction that is the view', view.transaction, (text) => (view.transaction = text), { placeholder: 'The last' })}
    ${textField('Transaction that users start from', view.template, (text) => (view.template = text), { placeholder: 'The view’s own worksheet' })}`;
  const act = (): Promise<void> => {
    const keys = isView
      ? {
          notebook: view.notebook,
          transaction: view.transaction.trim() || null,
          template: view.template.trim() || null,
        }
      : { entry: source.entry };
    return change(file, { ...keys, description: description.trim() || null }, [...source.uploads.values()]);
  };
  return formDialog({
    title: `Change ${file.name}`,
    submit: 'Save',
    size: isView ? 'wide' : undefined,
    act,
    body: (dialog) =>
      html`<div class="file-form">
        ${isView ? viewFields() : source.fields(dialog)}
        ${textField('Description', description, (text) => (description = text))}
      </div>`,
  });
}
