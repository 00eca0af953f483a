import { fileNameFor, saveAs } from '../controls/local-files.ts';
import { baseName } from '../document/additions.ts';
import { draftOf } from '../document/draft.ts';
import { edited, set } from '../document/edits.ts';
import { engine } from '../engine/client.ts';
import { loadData } from '../store/data.ts';
import { type Content } from '../store/database.ts';

export function exportNotebook(title: string, { text }: Content): void {
  saveAs(new Blob([text], { type: 'application/yaml' }), `${fileNameFor(title)}.fanfold.yaml`);
}

/** Whether a path stays inside the folder that a bundle is unpacked to. */
function isContained(path: string): boolean {
  return !/^\/|[\\:]|(^|\/)\.{0,2}(\/|$)|\.ya?ml$/i.test(path);
}

/** A zip of the notebook and its data. Returns the paths whose data this browser lacks. */
export async function exportBundle(title: string, { text, data }: Content): Promise<string[]> {
  const files = draftOf(text)?.files;
  // Of a text that is not YAML, nobody can say which data it needs, so all goes along.
  const paths = new Set(files?.flatMap(({ keys }) => keys.path ?? []) ?? Object.keys(data));
  const [entries, renamed, missing] = [new Map<string, Blob>(), new Map<string, string>(), [] as string[]];
  for (const path of paths) {
    const blob = Object.hasOwn(data, path) ? await loadData(data[path]) : undefined;
    let entry = isContained(path) ? path : `data/${baseName(path).replace(/:|^\.*$/g, '_')}`;
    for (let n = 2; entry !== path && (entries.has(entry) || paths.has(entry)); n++)
      entry = `data/${n}/${baseName(entry)}`;
    if (!blob) missing.push(path);
    else entries.set(entry, blob);
    if (blob && entry !== path) renamed.set(path, entry);
  }
  const edits = (files ?? []).flatMap(({ keys, path }) =>
    renamed.has(keys.path ?? '') ? [set([...path, 'path'], renamed.get(keys.path ?? ''))] : [],
  );
  const name = `${fileNameFor(title)}.fanfold`;
  saveAs(await engine().pack(`${name}.yaml`, edits.length ? edited(text, edits) : text, entries), `${name}.zip`);
  return missing;
}
