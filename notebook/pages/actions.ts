// What the top bar, the keys and the command palette can all do to a notebook.
import { listed } from '../../core/index.ts';
import { reveal } from '../cells/cell.ts';
import { cellId } from '../cells/kinds.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { type MenuEntry } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { keepOrCopy } from '../libraries/bar.ts';
import { transactionNamed } from '../session/chain.ts';
import { exportBundle } from '../session/export.ts';
import { addFiles, listFile } from '../session/intake.ts';
import { type Session } from '../session/session.ts';
import { type Content } from '../store/database.ts';
import { keepVersion, setDeleted } from '../store/notebooks.ts';

/** The message outlasts further edits, which its button must not undo. */
function takeBack(session: Session, before: Content, after: Content): void {
  if (session.isStill(after)) session.replace('taking the data back', before);
  else toast('The notebook has changed since. Undo goes back step by step.');
}

export function takeData(session: Session, files: readonly File[]): Promise<void> {
  return attempt('add the data', async () => {
    const [known, had] = [session.draft.files.map(({ name }) => name), session.draft.transactions.length];
    const before = session.content;
    const names = await addFiles(session, files);
    if (!names.length || !had) return;
    const added = names.filter((name) => !known.includes(name));
    const after = session.content;
    const undo = { label: 'Undo', act: () => takeBack(session, before, after) };
    toast(
      added.length
        ? `Added ${listed(added, 'and')}. Use it under “Links and lookups”, or in a new transaction.`
        : `Loaded the data of ${listed(names, 'and')}.`,
      undo,
    );
  });
}

export async function pickData(session: Session): Promise<void> {
  await takeData(session, await pickFiles());
}

/** Adds a transaction that lists a file, or what another transaction gives. */
export async function addTransactionOn(session: Session, file: string): Promise<void> {
  if (transactionNamed(session.draft, file)) await session.runner.describe(file);
  await listFile(session, file);
  if (session.transaction) await reveal(session, cellId(session.transaction, 'worksheet'));
}

export function addTransactionMenu(session: Session): MenuEntry[] {
  const { draft } = session;
  const item = ({ name }: { name: string }): MenuEntry => ({ label: name, act: () => addTransactionOn(session, name) });
  const readable = draft.transactions.filter((each) => transactionNamed(draft, each.name) === each);
  return draft.files.length
    ? ['On the file', ...draft.files.map(item), ...(readable.length ? ['On the result of', ...readable.map(item)] : [])]
    : [{ label: 'Add a data file first…', act: () => pickData(session) }];
}

export function step(session: Session, direction: 'undo' | 'redo'): void {
  const label = session.step(direction);
  toast(label ? `${direction === 'undo' ? 'Undid' : 'Redid'} ${label}.` : `There is nothing to ${direction}.`);
}

export function keep(session: Session, as: 'draft' | 'version' = 'draft'): Promise<void> {
  if (session.link) return keepOrCopy(session, session.link, as);
  return attempt('keep a version', async () => {
    await session.saver.save();
    await keepVersion(session.id, session.content, 'Kept by you');
    toast('Kept this version. Every change is saved anyway.');
  });
}

export function bundle({ title, content }: Session): Promise<void> {
  return attempt('export', () => exportBundle(title, content));
}

export function moveToBin(session: Session): Promise<void> {
  return attempt('move it to the bin', async () => {
    await session.saver.save();
    await setDeleted(session.id, true);
    location.hash = '#/';
    toast(`Moved ${session.title} to the bin.`, { label: 'Undo', act: () => setDeleted(session.id, false) });
  });
}
