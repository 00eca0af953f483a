// What a library's list and an open notebook can both do to the library's notebook.
import { html, nothing } from 'lit';
import { textField } from '../controls/form.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuEntry } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { lockDialog } from '../locks/lock-dialog.ts';
import { api, path } from '../team/api.ts';
import { confirmDialog, formDialog } from '../team/form-dialog.ts';
import { isTeam } from '../team/me.ts';
import { fullName, routeOf } from './addresses.ts';
import { libraryChanged } from './changed.ts';
import { destinationFields, named, writableLibraries } from './destination.ts';
import { type Address, type Entry } from './shapes.ts';
import { moveCopy } from './working-copy.ts';

export interface Aftermath {
  readonly changed: () => unknown;
  readonly moved: (to: Address) => unknown;
  readonly deleted: () => unknown;
}

async function rename(entry: Entry, { moved }: Aftermath): Promise<void> {
  const libraries = entry.may.own ? await writableLibraries() : [];
  const to = { library: entry.library, name: entry.name };
  await formDialog({
    title: `${entry.may.own ? 'Rename or move' : 'Rename'} ${entry.name}`,
    submit: 'Rename',
    body: () =>
      html`<div class="form">
        ${entry.may.own ? destinationFields(to, libraries) : textField('Name', to.name, (name) => (to.name = name))}
        <p class="whole explanation">Links and programs that use the old name stop working.</p>
      </div>`,
    act: async () => {
      const { library, name } = named(to);
      const now = await api.patch<Entry>(routeOf(entry), { name, ...(library !== entry.library && { library }) });
      await attempt('move your unsent changes', () => moveCopy(entry, now));
      toast(`It is now ${fullName(now)}.`);
      await moved(now);
    },
  });
}

function giveAway(entry: Entry, { changed }: Aftermath): Promise<boolean> {
  let owner = '';
  return formDialog({
    title: `Give ${entry.name} to someone else`,
    submit: 'Give it',
    body: () =>
      textField('User name of the new owner', owner, (name) => (owner = name), {
        hint: 'Only the owner can move it, lock it or make it execute-only.',
      }),
    act: async () => (await api.patch(routeOf(entry), { owner: owner.trim() }), changed()),
  });
}

async function setExecuteOnly(entry: Entry, executeOnly: boolean, { changed }: Aftermath): Promise<void> {
  await api.patch(routeOf(entry), { executeOnly });
  toast(executeOnly ? 'Others can now run it, but not open or copy it.' : 'Others can now open and copy it.');
  await changed();
}

function discardDraft(entry: Entry, { changed }: Aftermath): Promise<boolean> {
  const text = html`The draft that ${entry.draft?.keptBy} kept is removed for good.
  ${entry.version ? `Version ${entry.version} stays.` : nothing}`;
  return confirmDialog('Discard the draft?', text, 'Discard the draft', async () => {
    await api.delete(`${routeOf(entry)}/draft`, undefined, { headers: { 'If-Match': entry.etag } });
    await changed();
  });
}

async function remove(entry: Entry, { deleted }: Aftermath): Promise<void> {
  const { id } = await api.delete<{ id: string }>(routeOf(entry), undefined, { headers: { 'If-Match': entry.etag } });
  const restore = async (): Promise<void> => {
    await api.post(path`libraries/${entry.library}/trash/${id}/restore`, {});
    libraryChanged();
  };
  await deleted();
  toast(`Moved ${entry.name} to the library's bin.`, { label: 'Undo', act: () => attempt('restore it', restore) });
}

export function managingEntries(entry: Entry, after: Aftermath): MenuEntry[] {
  const { may, draft, version, executeOnly } = entry;
  const item = (isOffered: unknown, label: string, what: string, act: () => unknown): MenuEntry[] =>
    isOffered ? [{ label, act: () => attempt(what, act) }] : [];
  const mayManage = may.own || !entry.locked;
  const lock = async (): Promise<unknown> => (await lockDialog(entry.library, entry.name)) && after.changed();
  if (!may.write) return [];
  return [
    '',
    ...item(mayManage, may.own ? 'Rename or move…' : 'Rename…', 'rename it', () => rename(entry, after)),
    ...item(may.own, executeOnly ? 'Let others open it' : 'Make it execute-only', 'change it', () =>
      setExecuteOnly(entry, !executeOnly, after),
    ),
    ...item(may.own && version, 'Locks…', 'show the locks', lock),
    ...item(may.own && isTeam(), 'Give it to someone else…', 'give it away', () => giveAway(entry, after)),
    ...item(draft && version, 'Discard the draft…', 'discard the draft', () => discardDraft(entry, after)),
    ...item(mayManage, 'Delete', 'delete it', () => remove(entry, after)),
  ];
}
