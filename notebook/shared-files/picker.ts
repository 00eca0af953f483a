import { html, nothing, type TemplateResult } from 'lit';
import { nameKey } from '../../core/index.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { textInput } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { addTransaction, EMPTY_NOTEBOOK, freeName, titleFrom } from '../document/additions.ts';
import { type Draft, draftOfTree } from '../document/draft.ts';
import { type Edit, edited, type Plain, set } from '../document/edits.ts';
import { allowedPreferences } from '../profiles/new-options.ts';
import type { Session } from '../session/session.ts';
import { api, path } from '../team/api.ts';
import { failure, Loaded } from '../team/loaded.ts';
import { dictionaryOf, sharedFiles, type SharedSummary, superfileTag } from './shared-files.ts';

/** A list longer than this gets a search box. */
const FEW = 8;

function pick(title: string, take: (file: SharedSummary) => Promise<void>): void {
  let sought = '';
  let thrown: unknown;
  let isBusy = false;
  const host = { requestUpdate: (): void => dialog.redraw() };
  const files = new Loaded(host, sharedFiles);
  const choose = async (file: SharedSummary): Promise<void> => {
    if (isBusy) return;
    isBusy = true;
    await take(file).then(dialog.close, (error: unknown) => ((thrown = error), dialog.redraw()));
    isBusy = false;
  };
  const row = (file: SharedSummary): TemplateResult =>
    html`<li>
      <button type="button" @click=${() => choose(file)}>
        ${icon('database')}<b>${file.name}${superfileTag(file)}</b>${icon('chevron-right')}<small
          >${file.description}</small
        >
      </button>
    </li>`;
  const list = (all: readonly SharedSummary[]): TemplateResult => {
    const readable = all.filter(({ rights }) => rights.includes('R'));
    if (!readable.length) return html`<p>No file is shared with you yet. An administrator can share one.</p>`;
    const found = readable.filter((file) =>
      `${file.name} ${file.description ?? ''}`.toLowerCase().includes(sought.trim().toLowerCase()),
    );
    const search = (text: string): void => ((sought = text), dialog.redraw());
    return html`${readable.length > FEW ? textInput('Find a file', sought, search, { type: 'search', placeholder: 'Find a file' }) : nothing}
      <ul class="shared-choices">
        ${found.map(row)}
      </ul>
      ${found.length ? nothing : html`<p role="status">No file matches.</p>`}`;
  };
  const dialog: Dialog = openDialog({ title, body: () => html`${files.show(list)}${failure(thrown)}` });
}

type Start = (draft: Draft, file: string) => Edit[];

/** The edits that add a first transaction on the file: a superfile's template, or else a list of every field. */
async function startOf({ name }: SharedSummary): Promise<Start> {
  const { transaction } = await api.get<{ transaction: Record<string, Plain> }>(path`shared-files/${name}/template`);
  const { fields } = transaction.worksheet ? { fields: [] } : await dictionaryOf(name);
  const names = fields.filter(({ descriptor }) => !descriptor).map((field) => field.name);
  return (draft, file) => [
    addTransaction(draft, file, names, allowedPreferences()),
    ...Object.entries(transaction).map(([key, value]) => set(['transactions', draft.transactions.length, key], value)),
  ];
}

/** Makes a notebook on a shared file, and hands it to `take` as if it had been dropped. */
export function startFromShared(take: (files: File[]) => void): void {
  pick('Start from a shared file', async (file) => {
    const name = freeName(file.name, []);
    const text = edited(EMPTY_NOTEBOOK, [
      set(['title'], titleFrom(file.name.toLowerCase())),
      set(['files', name], { shared: file.name }),
      ...(await startOf(file))(draftOfTree(undefined), name),
    ]);
    take([new File([text], 'shared.fanfold.yaml')]);
  });
}

/** A plain file gets a transaction only if the notebook has none, as a dropped one does. */
export function addShared(session: Session): void {
  pick('Add a shared file', async (file) => {
    const start = file.superfile || !session.draft.transactions.length ? await startOf(file) : undefined;
    const { draft } = session;
    const known = draft.files.find(({ keys }) => nameKey(keys.shared ?? '') === nameKey(file.name));
    const taken = [...draft.files, ...draft.transactions].map((each) => each.name);
    // A second name for a plain file is how it is joined to itself.
    const name = (start && known?.name) ?? freeName(file.name, taken);
    if (start) session.active = draft.transactions.length;
    session.edit(`adding ${name}`, [
      ...(name === known?.name ? [] : [set(['files', name], { shared: file.name })]),
      ...(start?.(draft, name) ?? []),
    ]);
  });
}
