import { html, nothing } from 'lit';
import { checkbox } from '../controls/form.ts';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { draftOf } from '../document/draft.ts';
import { holdData, isOffered, loadData, storeData } from '../store/data.ts';
import { type Content, database, newId } from '../store/database.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { editorOf, fullName, ownLibrary, routeOf } from './addresses.ts';
import { destinationFields, named, THIS_BROWSER, writableLibraries } from './destination.ts';
import { dataPaths, send } from './parcel.ts';
import { type Address, type Entry, type Fetched } from './shapes.ts';
import { offerAttachments, originOf } from './working-copy.ts';

/** Returns the new notebook's address. Data that the server does not give out is left behind. */
export async function copyToBrowser({ text, data }: Content, withData = true): Promise<string> {
  const own = new Map<string, string>();
  for (const [path, id] of withData ? Object.entries(data) : []) {
    const blob = await loadData(id);
    if (blob) own.set(path, isOffered(id) ? holdData(blob) : id);
  }
  const [id, title] = [newId(), draftOf(text)?.keys.title ?? 'Untitled notebook'];
  for (const each of own.values()) await storeData(each);
  const notebook = { id, title, text, data: Object.fromEntries(own), arrangement: {} };
  await database.notebooks.add({ ...notebook, revision: 1, savedAt: Date.now() });
  return `#/notebook/${id}`;
}

export interface CopyOptions {
  readonly version?: number;
  /** Edits of this browser, which the copy gets as its draft. */
  readonly edited?: Content;
  /** Called once the edits are safe in the copy. */
  readonly moved?: () => unknown;
}

async function ask(from: Address, { version, edited, moved }: CopyOptions): Promise<void> {
  const [libraries, source] = await Promise.all([
    writableLibraries(),
    api.get<Fetched>(routeOf(from), { query: { version } }),
  ]);
  const content = edited ?? originOf(source).base;
  const to = { library: ownLibrary(), name: source.library === ownLibrary() ? `${source.name}-copy` : source.name };
  let withData = true;
  let copy: Entry | undefined;
  offerAttachments(source, content, source.mayTakeData);

  // The server makes the copy, so that its locks come along.
  const copyToLibrary = async (): Promise<string> => {
    const wanted = { ...named(to), version: source.shown, ...(!withData && { data: false }) };
    if (copy?.library !== wanted.library || copy.name !== wanted.name)
      copy = await api.post<Entry>(`${routeOf(source)}/copy`, wanted);
    if (edited) {
      const withheld = new Set(withData ? [] : dataPaths(edited));
      await send(copy, edited, { as: 'draft', withheld }, originOf(await api.get<Fetched>(routeOf(copy))));
    }
    return editorOf(copy);
  };
  const lacksData = (): boolean => to.library === THIS_BROWSER && !source.mayTakeData && source.data.length > 0;
  await formDialog({
    title: `Copy ${source.title ?? source.name}`,
    submit: 'Make the copy',
    body: () =>
      html`<div class="form">
        ${destinationFields(to, libraries, [THIS_BROWSER, 'This browser'])}
        ${Object.keys(content.data).length && !lacksData() ? html`<div class="whole">${checkbox('With its data', withData, (on) => (withData = on))}</div>` : nothing}
        ${lacksData() ? html`<p class="whole explanation">Its data stays on the server, so the copy will ask for files.</p>` : nothing}
        ${edited ? html`<p class="whole explanation">Your changes go into the copy.</p>` : nothing}
      </div>`,
    act: async () => {
      const address = await (to.library === THIS_BROWSER ? copyToBrowser(content, withData) : copyToLibrary());
      await moved?.();
      location.hash = address;
      toast(`This is your copy, in ${copy && to.library ? fullName(copy) : 'this browser'}.`);
    },
  });
}

/** Copies a library's notebook to a library or to this browser, and opens the copy. */
export function makeCopy(from: Address, options: CopyOptions = {}): Promise<void> {
  return attempt('copy it', () => ask(from, options));
}
