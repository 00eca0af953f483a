import { isScalar, parseDocument } from 'yaml';
import { fault, logosIn, type NotebookDocument, parseNotebook, type Path } from '../../../core/index.ts';
import { packBundle } from '../../../datasets/index.ts';
import { type Means } from '../../workers/errands.ts';
import { type Data } from '../version-rows.ts';

/** Whether a path stays inside the folder that a bundle is unpacked to, and cannot pass for its notebook. */
function isContained(path: string): boolean {
  return !/^\/|[\\:]|(^|\/)\.{0,2}(\/|$)|\.fanfold\.(ya?ml|json)$|^__(proto|MACOSX)/i.test(path);
}

function placesOfPaths({ files, transactions }: NotebookDocument): Path[] {
  return [
    ...Object.keys(files).flatMap((name) =>
      [[], ['path'], ['copybook'], ['ddm']].map((key) => ['files', name, ...key]),
    ),
    ...transactions.flatMap(({ layout }, at) =>
      logosIn(layout, ['transactions', at, 'layout']).map(({ path }) => path),
    ),
  ];
}

/** Changes paths, and no other character of the text. */
function withPaths(text: string, renamed: ReadonlyMap<string, string>): string {
  const [document, yaml] = [parseNotebook(text, '').notebook?.document, parseDocument(text, { schema: 'failsafe' })];
  const splices = (document ? placesOfPaths(document) : []).flatMap((place) => {
    const node = yaml.getIn(place, true);
    const entry = isScalar(node) && renamed.get(String(node.value));
    return entry && node.range ? { from: node.range[0], to: node.range[1], entry } : [];
  });
  const changed = splices
    .sort((a, b) => b.from - a.from)
    .reduce((sofar, { from, to, entry }) => sofar.slice(0, from) + JSON.stringify(entry) + sofar.slice(to), text);
  const missed = [...renamed].find(([, entry]) => !splices.some((each) => each.entry === entry));
  if (missed)
    throw fault(
      'bad-bundle',
      `The path ${missed[0]} leads out of a bundle, and cannot be changed as it is written. Download the YAML.`,
    );
  return changed;
}

/** A bundle of a notebook and its attachments. One whose path would lead out of it moves to data/. */
export async function pack(
  { name, text, data }: { readonly name: string; readonly text: string; readonly data: Data },
  { access }: Means,
): Promise<Blob> {
  const [entries, renamed] = [new Map<string, Uint8Array>(), new Map<string, string>()];
  for (const [path, hash] of Object.entries(data)) {
    const base = path.replace(/.*[/\\]/s, '').replace(/:|^\.*$|\.fanfold(?=\.)/gi, '_');
    let entry = isContained(path) ? path : `data/${base}`;
    for (let n = 2; entry !== path && (entries.has(entry) || Object.hasOwn(data, entry)); n++)
      entry = `data/${n}/${base}`;
    if (entry !== path) renamed.set(path, entry);
    entries.set(entry, await access.attachment(hash));
  }
  return new Blob([packBundle(name, renamed.size ? withPaths(text, renamed) : text, entries)]);
}
