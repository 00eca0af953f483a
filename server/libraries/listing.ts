import { listSamples } from '../http/samples.ts';
import { type Caller } from '../rights/caller.ts';
import { type LibraryRow, type NotebookRow, SAMPLES } from '../rights/rights.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { etagOf } from './conditions.ts';
import { type Summary } from './errands/summary.ts';
import { sampleInfo, sampleSummary } from './samples.ts';
import { type Address, type NotebookInfo } from './shapes.ts';
import { sampleNamed } from './stored-version.ts';
import { DRAFT, type VersionRow } from './version-rows.ts';

type Head = Pick<VersionRow, 'notebook' | 'number' | 'saved_at' | 'saved_by' | 'errors' | 'outline'>;
type Heads = Map<string, { saved?: Head; draft?: Head }>;

interface Entry {
  readonly info: NotebookInfo;
  readonly summary?: Summary;
}

export function summaryIn({ outline }: Pick<VersionRow, 'outline'>): Summary {
  return JSON.parse(outline) as Summary;
}

/** The last saved version and the draft of one notebook, or of each in a library, without their texts. */
export async function headsOf({ db }: Store, column: 'id' | 'library', value: string): Promise<Heads> {
  const rows = await db
    .selectFrom('notebooks')
    .innerJoin('versions', 'versions.notebook', 'notebooks.id')
    .select(['notebook', 'number', 'saved_at', 'saved_by', 'errors', 'outline'])
    .where(`notebooks.${column}`, '=', value)
    .where((row) => {
      const own = row.selectFrom('versions as other').whereRef('other.notebook', '=', 'notebooks.id');
      const last = own.select(({ fn }) => fn.max('other.number').as('last'));
      return row.or([row('number', '=', DRAFT), row('number', '=', last)]);
    })
    .execute();
  const heads: Heads = new Map();
  for (const row of rows)
    heads.set(row.notebook, { ...heads.get(row.notebook), [row.number === DRAFT ? 'draft' : 'saved']: row });
  return heads;
}

function entryOf({ rights }: Caller, library: LibraryRow, notebook: NotebookRow, heads: Heads): Entry {
  const may = rights.actsOn(library, notebook);
  const { saved, draft: kept } = heads.get(notebook.id) ?? {};
  const draft = may.write ? kept : undefined;
  const head = saved ?? draft;
  const summary = head && summaryIn(head);
  const info = {
    library: library.name,
    name: notebook.name,
    title: summary?.title ?? null,
    note: summary?.note ?? null,
    owner: notebook.owner,
    executeOnly: notebook.execute_only === 1,
    locked: notebook.locks !== null,
    version: saved?.number ?? null,
    savedAt: saved?.saved_at ?? null,
    savedBy: saved?.saved_by ?? null,
    draft: draft ? { keptAt: draft.saved_at, keptBy: draft.saved_by, errors: draft.errors } : null,
    etag: etagOf(notebook),
    may,
  };
  return { info, summary };
}

export async function infoOf(caller: Caller, library: LibraryRow, notebook: NotebookRow): Promise<NotebookInfo> {
  return entryOf(caller, library, notebook, await headsOf(caller.store, 'id', notebook.id)).info;
}

export async function notebookInfo(caller: Caller, { library, name }: Address): Promise<NotebookInfo> {
  if ((await caller.rights.library(library, 'read')) === SAMPLES) return sampleInfo(await sampleNamed(name));
  const found = await caller.rights.notebook(library, name, 'run');
  return infoOf(caller, found.library, found.notebook);
}

async function entriesIn(caller: Caller, library: LibraryRow): Promise<Entry[]> {
  if (library === SAMPLES)
    return (await listSamples()).map((sample) => ({ info: sampleInfo(sample), summary: sampleSummary(sample) }));
  const { store } = caller;
  const all = store.db.selectFrom('notebooks').selectAll().where('library', '=', library.name);
  const rows = await all.where('deleted_at', 'is', null).orderBy('key').execute();
  const heads = await headsOf(store, 'library', library.name);
  // One that is only a draft is nothing yet to those who cannot write it.
  return rows.map((row) => entryOf(caller, library, row, heads)).filter(({ summary }) => summary);
}

/** All that the run page shows, and the files too for whoever may read the notebook. */
function wordsOf({ info, summary }: Entry): string {
  // Locks may keep some transactions off the run page.
  const shown = ((info.may.read || !info.locked) && summary?.transactions) || [];
  const transactions = shown.flatMap(({ name, title, note }) => [name, title, note]);
  const files = (info.may.read && summary?.files) || [];
  return keyOf([info.name, info.title, info.note, info.owner, ...transactions, ...files].join('\n'));
}

/** The notebooks of one library, or of all that the caller sees. Each word of `search` must be found in them. */
export async function listNotebooks(caller: Caller, library?: string, search = ''): Promise<NotebookInfo[]> {
  const { rights } = caller;
  const words = keyOf(search).split(/\s+/).filter(Boolean);
  const found: NotebookInfo[] = [];
  for (const each of library === undefined ? await rights.libraries() : [await rights.library(library, 'read')]) {
    for (const entry of await entriesIn(caller, each)) {
      const text = words.length ? wordsOf(entry) : '';
      if (words.every((word) => text.includes(word))) found.push(entry.info);
    }
  }
  return found;
}
