import { type Caller } from '../rights/caller.ts';
import { SAMPLES } from '../rights/rights.ts';
import { accessOf } from '../runs/access.ts';
import { fileNameOf, readContent } from './content.ts';
import { SAMPLE_AUTHOR } from './samples.ts';
import { type Address, type Attached, type Content, type Difference, type Version, type Which } from './shapes.ts';
import { attachedTo, DRAFT } from './version-rows.ts';
import { outputOf, type Workshop } from './workshop.ts';

/** The newest first. */
export async function listVersions(caller: Caller, address: Address): Promise<Version[]> {
  const { store, rights } = caller;
  if ((await rights.library(address.library, 'read')) === SAMPLES) {
    const { data } = await readContent(caller, address);
    return [{ version: 1, savedAt: null, savedBy: SAMPLE_AUTHOR, comment: null, data }];
  }
  const { notebook } = await rights.notebook(address.library, address.name, 'read');
  const rows = await store.db
    .selectFrom('versions')
    .select(['number as version', 'saved_at as savedAt', 'saved_by as savedBy', 'comment'])
    .where('notebook', '=', notebook.id)
    .where('number', '>', DRAFT)
    .orderBy('number', 'desc')
    .execute();
  const versions = new Map(rows.map((row) => [row.version, { ...row, data: [] as Attached[] }]));
  for (const { number, ...attached } of await attachedTo(store, notebook.id)) versions.get(number)?.data.push(attached);
  return [...versions.values()];
}

function dataChanges(from: readonly Attached[], to: readonly Attached[]): Difference['data'] {
  const [before, after] = [from, to].map((data) => new Map(data.map(({ path, hash }) => [path, hash])));
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => before.get(path) !== after.get(path))
    .sort()
    .map((path) => ({ path, change: !before.has(path) ? 'added' : after.has(path) ? 'changed' : 'removed' }));
}

/** By default, what the last save changed. Version 0 is the nothing before the first. */
export async function compareVersions(
  caller: Caller,
  workshop: Workshop,
  address: Address,
  wanted: { readonly from?: Which; readonly to?: Which },
): Promise<Difference> {
  const to = await readContent(caller, address, wanted.to ?? 'saved');
  const earlier = wanted.from ?? (to.shown === 'draft' ? (to.version ?? 0) : to.shown - 1);
  const from = earlier === 0 ? { ...to, shown: 0, text: '', data: [] } : await readContent(caller, address, earlier);
  const side = (content: Content): { name: string; text: string } => ({
    name: `${content.shown}/${fileNameOf(content)}`,
    text: content.text,
  });
  const patch = await outputOf(workshop, 'compare', { from: side(from), to: side(to) }, { access: accessOf(caller) });
  return { from: from.shown, to: to.shown, patch, data: dataChanges(from.data, to.data) };
}
