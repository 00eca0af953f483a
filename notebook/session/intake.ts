// Files that the user drops, picks or pastes.
import { fileCellId } from '../cells/kinds.ts';
import { addTransaction, baseName, EMPTY_NOTEBOOK, freeName, stem, titleFrom } from '../document/additions.ts';
import { type DraftFile, draftOf } from '../document/draft.ts';
import { edited, set } from '../document/edits.ts';
import { engine } from '../engine/client.ts';
import { allowedPreferences } from '../profiles/new-options.ts';
import { copyOf, holdData } from '../store/data.ts';
import { type Content, newId } from '../store/database.ts';
import { chainOf } from './chain.ts';
import { giveLayout, isLayoutFile, isLayoutName, layoutTarget } from './layout-files.ts';
import { dropLogo, isPicture } from './logos.ts';
import { Session } from './session.ts';

export function isNotebookFile({ name }: File): boolean {
  return /\.(ya?ml|fanfold\.json|zip)$/i.test(name);
}

async function textOf(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('A notebook must be saved as UTF-8, and this one is not.');
  }
}

async function imported(file: File): Promise<Content> {
  if (!/\.zip$/i.test(file.name)) return { text: await textOf(file), data: {} };
  const { notebook, data } = await engine().unpack(file, file.name);
  return {
    text: await textOf(notebook),
    data: Object.fromEntries([...data].map(([path, blob]) => [path, holdData(blob)])),
  };
}

/** Only a notebook that is YAML can be given a file, and it can stop being so while the file is read. */
async function takeIn(session: Session, file: File): Promise<string> {
  const copy = await copyOf(file);
  if (session.broken) throw new Error("Mend the notebook's source first.");
  return holdData(copy);
}

/** Gives one of the notebook's files its data, or new data. */
export async function replaceData(session: Session, { name, keys, path }: DraftFile, file: File): Promise<void> {
  // The old data is all that can tell a notebook without a memory what its fields were.
  if (session.runner.files.get(name)?.description) {
    session.wantsMemory = true;
    await session.runner.refresh();
  }
  const id = await takeIn(session, file);
  // A path that another file shares, or that only lacked its data, stays as the notebook has it.
  const shared = session.draft.files.some((other) => other.name !== name && other.keys.path === file.name);
  const stays =
    keys.path !== undefined && (shared || baseName(keys.path) === file.name || !session.content.data[keys.path]);
  const key = (stays && keys.path) || file.name;
  const edits = key === keys.path ? [] : [set([...path, 'path'], key), set([...path, 'csv'], undefined)];
  session.edit(`the data of ${name}`, edits, { data: { ...session.content.data, [key]: id } });
}

/** A file that cannot be read, if this is the same table saved in another format. */
function unreadable({ draft, runner }: Session, { name }: File): DraftFile | undefined {
  return draft.files.find((file) => {
    const outcome = runner.files.get(file.name);
    return outcome && !outcome.missing && !outcome.description && stem(file.keys.path ?? '') === stem(name);
  });
}

/** Adds a file, or gives its data to the one that has its name. Returns its name in the notebook. */
export async function addFile(session: Session, file: File): Promise<string> {
  const wanted = session.draft.files.filter(
    ({ keys }) => baseName(keys.path ?? '').toLowerCase() === file.name.toLowerCase(),
  );
  const known =
    wanted.find(({ keys }) => !session.content.data[keys.path ?? '']) ?? wanted.at(0) ?? unreadable(session, file);
  if (known) {
    await replaceData(session, known, file);
    return known.name;
  }
  const data = { [file.name]: await takeIn(session, file) };
  // A file of a transaction's name would hide that from its readers.
  const { draft } = session;
  const taken = [...draft.files, ...draft.transactions.flatMap((each) => chainOf(draft, each))];
  const name = freeName(
    stem(file.name),
    taken.map((each) => each.name),
  );
  // Further files start folded, so that they do not push the report out of view.
  if (session.draft.files.length) session.arrange('folded', fileCellId(name), true);
  session.edit(`adding ${file.name}`, [set(['files', name], file.name)], {
    data: { ...session.content.data, ...data },
  });
  return name;
}

/** Adds a transaction that lists every field of a file. */
export async function listFile(session: Session, file: string): Promise<void> {
  await session.runner.settled();
  const { fields = [] } = session.runner.files.get(file)?.description ?? {};
  const names = fields.filter(({ descriptor }) => !descriptor).map(({ name }) => name);
  session.active = session.draft.transactions.length;
  session.edit('adding a transaction', [addTransaction(session.draft, file, names, allowedPreferences())]);
}

export async function addFiles(session: Session, given: readonly File[]): Promise<string[]> {
  const [names, files, pictures] = [[] as string[], [] as File[], [] as File[]];
  for (const file of given) ((await isPicture(file)) ? pictures : files).push(file);
  const layouts = files.filter((file) => isLayoutFile(session, file));
  for (const file of files) if (!layouts.includes(file)) names.push(await addFile(session, file));
  for (const file of layouts) {
    const target = await layoutTarget(session, file, names);
    if (target) giveLayout(session, target, file.name, await takeIn(session, file));
    names.push(target?.name ?? (await addFile(session, file)));
  }
  if (names.length && !session.draft.transactions.length) await listFile(session, names[0]);
  for (const file of pictures) await dropLogo(session, file);
  return [...new Set(names)];
}

export function newSession(content: Content): Session {
  const session = new Session({ ...content, id: newId(), revision: 0, arrangement: {} });
  void session.saver.save();
  return session;
}

/** A notebook from files: the one among them, or else a new one that lists the first. It shows while its data is still read. */
export async function sessionFrom(files: readonly File[], show: (session: Session) => void): Promise<void> {
  const [notebook, ...others] = files.filter(isNotebookFile) as (File | undefined)[];
  const data = files.filter((file) => !isNotebookFile(file));
  if (others.length) throw new Error('Open one notebook at a time, with its data files.');
  const title = data.length ? titleFrom((data.find(({ name }) => !isLayoutName(name)) ?? data[0]).name) : undefined;
  const content = notebook
    ? await imported(notebook)
    : { text: edited(EMPTY_NOTEBOOK, [set(['title'], title)]), data: {} };
  if (!draftOf(content.text)) {
    // Which file each is cannot be told yet, so they wait under their own names.
    const held = await Promise.all(data.map(async (file) => [file.name, holdData(await copyOf(file))] as const));
    return show(newSession({ ...content, data: { ...content.data, ...Object.fromEntries(held) } }));
  }
  const session = newSession(content);
  show(session);
  await addFiles(session, data);
  session.history.clear();
  session.notify();
}
