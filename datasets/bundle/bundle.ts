// A bundle is a zip of one notebook file and the data that its paths name, so that unpacking it by hand works too.
import { unzipSync, zipSync } from 'fflate';
import { FanfoldError, fault, grouped } from '../../core/index.ts';
import { type CatalogSources, type NamedBytes } from '../catalog.ts';
import { checksum, listedChecksums } from './checksums.ts';

/** What a bundle may hold once it is unpacked. */
export const MAX_BUNDLE_BYTES = 2 ** 31 - 1;
export const MAX_BUNDLE_FILES = 10_000;

export interface Bundle {
  readonly notebook: NamedBytes;
  /** Its other files, relative to the notebook. */
  readonly paths: readonly string[];
  /** The name in the zip file that a path leads to, if any. */
  readonly entryOf: (path: string) => string | undefined;
  /** Reaches only the bundle's own files, and unpacks one when it is asked for. */
  readonly readPath: CatalogSources['readPath'];
}

export function packBundle(name: string, text: string, data: ReadonlyMap<string, Uint8Array>): Uint8Array<ArrayBuffer> {
  // The lowest level takes a third of the time, for a tenth more bytes.
  return zipSync({ [name]: new TextEncoder().encode(text), ...Object.fromEntries(data) }, { level: 1 });
}

function normalised(path: string): string {
  const steps: string[] = [];
  for (const step of path.split(/[/\\]/)) {
    if (step === '..' && steps.length && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps.join('/');
}

export function unpackBundle({ name: file, bytes }: NamedBytes): Bundle {
  const damaged = (how: string): FanfoldError =>
    fault('bad-bundle', `The zip file is damaged or cut off: ${how}.`, { file });
  const unzip = (wanted: (name: string, size: number) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter: ({ name, originalSize }) => wanted(name, originalSize) });
    } catch (thrown) {
      throw thrown instanceof FanfoldError ? thrown : damaged((thrown as Error).message);
    }
  };
  /** Each file's place in the zip file's directory. */
  const places = new Map<string, number>();
  let [count, total] = [0, 0];
  unzip((name, size) => {
    if (++count > MAX_BUNDLE_FILES)
      throw fault('limit', `The bundle has more than the limit of ${grouped(MAX_BUNDLE_FILES)} files.`, { file });
    if ((total += size) > MAX_BUNDLE_BYTES)
      throw fault('limit', 'The bundle unpacks to more than the limit of 2 GiB.', { file });
    if (!/[/\\]$|^__MACOSX\//.test(name)) places.set(name, count - 1);
    return false;
  });
  const names = [...places.keys()];
  const notebooks = names.filter((name) => /\.fanfold\.(ya?ml|json)$/i.test(name));
  if (notebooks.length !== 1) {
    throw fault(
      'bad-bundle',
      `A bundle holds one .fanfold.yaml file and its data, but this zip file has ${notebooks.length || 'none'}.`,
      { file },
    );
  }
  const folder = notebooks[0].replace(/[^/\\]*$/, '');
  const checksums = listedChecksums(bytes, count);
  const read = (entry: string): NamedBytes => {
    const content = unzip((name) => name === entry)[entry];
    if (checksum(content) !== checksums[places.get(entry) ?? -1]) throw damaged(`${entry} fails its checksum`);
    return { name: `${file}/${entry}`, bytes: content };
  };
  const entries = new Map(names.map((name) => [normalised(name), name]));
  const entryOf = (path: string): string | undefined => entries.get(normalised(folder + path));
  return {
    notebook: read(notebooks[0]),
    paths: names
      .filter((name) => name !== notebooks[0])
      .map((name) => (name.startsWith(folder) ? name.slice(folder.length) : folder.replace(/[^/\\]+/g, '..') + name)),
    entryOf,
    readPath: (path) =>
      new Promise((resolve) => {
        const entry = entryOf(path);
        if (entry === undefined) throw fault('unreadable-file', `The bundle has no file ${path}.`);
        resolve(read(entry));
      }),
  };
}
