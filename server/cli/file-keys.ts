import { FanfoldError, type FileSpec, readYaml, type Tree, validate } from '../../core/index.ts';
import { type Pairs, WrongCall } from './arguments.ts';

/** They say where the data is, or what a notebook knew of it, and not how it is read. */
const NOT_FOR_READING = ['path', 'csv', 'remembered'];

/** A list or a mapping is written as in a notebook. Any other value is taken as it stands. */
export function treeOf(key: string, text: string, flag = '--set'): Tree {
  try {
    return /^(\[.*\]|\{.*\})$/s.test(text) ? readYaml(text).tree : text;
  } catch (thrown) {
    throw thrown instanceof FanfoldError ? new WrongCall(`${flag} ${key}: ${thrown.message}`) : thrown;
  }
}

/** The entry that a notebook would have for a data file with the keys of `--set`. */
export function fileSpecOf(path: string, keys: Pairs = new Map()): FileSpec {
  const refused = NOT_FOR_READING.find((key) => keys.has(key));
  if (refused) throw new WrongCall(`--set takes the keys that say how a file is read, and ${refused} is not one.`);
  const entry = Object.fromEntries([...keys].map(([key, text]) => [key, treeOf(key, text)]));
  const { document, diagnostics } = validate({ fanfold: '1', files: { DATA: { ...entry, path } } });
  if (!document) throw new WrongCall(`--set: ${diagnostics.map(({ message }) => message).join(' ')}`);
  return document.files.DATA;
}
