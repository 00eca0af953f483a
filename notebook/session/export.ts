import { listed } from '../../core/index.ts';
import { fileNameFor, saveAs } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { baseName } from '../document/additions.ts';
import { draftOf, valueAt } from '../document/draft.ts';
import { edited, set } from '../document/edits.ts';
import { engine } from '../engine/client.ts';
import { loadData } from '../store/data.ts';
import { type Content } from '../store/database.ts';
import { LAYOUT_KEYS, renamedLayouts } from './layout-files.ts';
import { logoUses } from './logos.ts';

export function exportNotebook(title: string, { text }: Content): void {
  saveAs(new Blob([text], { type: 'application/yaml' }), `${fileNameFor(title)}.fanfold.yaml`);
}

/** Whether a path stays inside the folder that a bundle is unpacked to. */
function isContained(path: string): boolean {
  return !/^\/|[\\:]|(^|\/)\.{0,2}(\/|$)|\.(ya?ml|fanfold\.json)$/i.test(path);
}

/** The paths that a notebook names. */
export function pathsIn({ text, data }: Content): Set<string> {
  const { files, transactions = [] } = draftOf(text) ?? {};
  // A faulty notebook may name its data in a way that cannot be made out. Only that of a removed file stays behind.
  const mentioned = Object.keys(data).filter((path) => !files || text.includes(path));
  return new Set([
    ...(files?.flatMap(({ keys }) => ['path', ...LAYOUT_KEYS].flatMap((key) => keys[key] ?? [])) ?? []),
    ...logoUses(transactions).map(({ logo }) => logo),
    ...mentioned,
  ]);
}

/** A zip of the notebook and its data. Says so if this browser lacks some. */
export async function exportBundle(title: string, { text, data }: Content): Promise<void> {
  const { files, tree, transactions = [] } = draftOf(text) ?? {};
  const [logos, paths] = [logoUses(transactions), pathsIn({ text, data })];
  const [entries, renamed, missing] = [new Map<string, Blob>(), new Map<string, string>(), [] as string[]];
  for (const path of paths) {
    const blob = Object.hasOwn(data, path) ? await loadData(data[path]) : undefined;
    let entry = isContained(path) ? path : `data/${baseName(path).replace(/:|^\.*$|\.fanfold(?=\.)/gi, '_')}`;
    for (let n = 2; entry !== path && (entries.has(entry) || paths.has(entry)); n++)
      entry = `data/${n}/${baseName(entry)}`;
    if (!blob) missing.push(path);
    else entries.set(entry, blob);
    if (blob && entry !== path) renamed.set(path, entry);
  }
  const edits = (files ?? []).flatMap(({ keys, path }) => {
    const place = typeof valueAt(tree, path) === 'string' ? path : [...path, 'path'];
    return renamed.has(keys.path ?? '') ? [set(place, renamed.get(keys.path ?? ''))] : [];
  });
  edits.push(...renamedLayouts(files ?? [], renamed));
  edits.push(...logos.flatMap(({ logo, path }) => (renamed.has(logo) ? [set(path, renamed.get(logo))] : [])));
  const name = `${fileNameFor(title)}.fanfold`;
  saveAs(await engine().pack(`${name}.yaml`, edits.length ? edited(text, edits) : text, entries), `${name}.zip`);
  if (missing.length) toast(`The export lacks ${listed(missing, 'and')}, since this browser does not have that data.`);
}
