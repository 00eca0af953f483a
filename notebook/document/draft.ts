import { FanfoldError, type Path, readYaml, type Tree } from '../../core/index.ts';

/** The single values of a mapping, as typed. */
export type Keys = Readonly<Record<string, string | undefined>>;

export interface DraftFile {
  readonly name: string;
  readonly path: Path;
  readonly keys: Keys;
  readonly fields: readonly Keys[];
}

export interface DraftRow {
  readonly path: Path;
  readonly field: string;
  readonly keys: Keys;
  /** A list for every level, or lists by level. */
  readonly functions?: readonly string[] | Readonly<Record<string, readonly string[]>>;
}

export interface DraftJoin {
  readonly step: 'link' | 'lookup';
  readonly path: Path;
  readonly keys: Keys;
}

export interface DraftTransaction {
  readonly index: number;
  readonly path: Path;
  readonly name: string;
  readonly tree: Tree;
  readonly keys: Keys;
  /** The link, if any, then the lookups. */
  readonly joins: readonly DraftJoin[];
  readonly rows: readonly DraftRow[];
  readonly options: Keys;
  readonly type: string;
  readonly exits: readonly Tree[];
  readonly layout: Tree;
  readonly chart: Tree;
}

/** A notebook as far as it can be made out. Cells show a draft, so that a wrong value can be mended where it stands. */
export interface Draft {
  readonly tree: Tree;
  readonly keys: Keys;
  readonly files: readonly DraftFile[];
  readonly transactions: readonly DraftTransaction[];
}

export function mapping(tree: Tree): Readonly<Record<string, Tree>> {
  return typeof tree === 'object' && !Array.isArray(tree) ? tree : {};
}

export function list(tree: Tree): readonly Tree[] {
  return Array.isArray(tree) ? tree : [];
}

function keysOf(tree: Tree): Keys {
  return Object.fromEntries(Object.entries(mapping(tree)).filter(([, value]) => typeof value === 'string')) as Keys;
}

function texts(tree: Tree): string[] {
  return [tree].flat().filter((item) => typeof item === 'string');
}

/** An entry by a user's name, which may be one that every object inherits, such as `constructor`. */
export function entryOf<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

export function valueAt(tree: Tree, path: Path): Tree {
  return path.reduce<Tree>(
    (value, step) => (typeof step === 'number' ? list(value)[step] : entryOf(mapping(value), step)),
    tree,
  );
}

export function isTrue(text: string | undefined): boolean {
  return text?.toLowerCase() === 'true';
}

/** The single values, and one key's list as a text with commas. */
function keysWith(tree: Tree, listKey: string): Keys {
  const value = mapping(tree)[listKey];
  return Array.isArray(value) ? { ...keysOf(tree), [listKey]: texts(value).join() } : keysOf(tree);
}

function rowOf(tree: Tree, path: Path): DraftRow {
  const { functions } = mapping(tree);
  const byLevel = Object.entries(mapping(functions)).map(
    ([level, names]) => [level.toLowerCase(), texts(names)] as const,
  );
  const keys = keysWith(tree, 'occurrences');
  return {
    path,
    keys,
    field: keys.field ?? '',
    functions: byLevel.length ? Object.fromEntries(byLevel) : functions ? texts(functions) : undefined,
  };
}

function transactionOf(tree: Tree, index: number): DraftTransaction {
  const { link, lookups, worksheet, options, tabular, letter, exits, layout, chart } = mapping(tree);
  const [path, keys] = [['transactions', index], keysOf(tree)];
  const joins = list(lookups).map((lookup, i): DraftJoin => ({
    step: 'lookup',
    path: [...path, 'lookups', i],
    keys: keysWith(lookup, 'positions'),
  }));
  if (link) joins.unshift({ step: 'link', path: [...path, 'link'], keys: keysWith(link, 'positions') });
  const rows = list(worksheet).map((row, i) => rowOf(row, [...path, 'worksheet', i]));
  const type = keys.type?.toLowerCase() ?? (tabular ? 'tabular' : letter ? 'letter' : 'list');
  return {
    index,
    path,
    name: keys.name ?? '',
    tree,
    keys,
    joins,
    rows,
    options: keysOf(options),
    type,
    exits: list(exits),
    layout,
    chart,
  };
}

export function draftOfTree(tree: Tree): Draft {
  const { files, transactions } = mapping(tree);
  return {
    tree,
    keys: keysOf(tree),
    files: Object.entries(mapping(files)).map(([name, file]) => {
      const keys = typeof file === 'string' ? { path: file } : keysOf(file);
      return { name, path: ['files', name], keys, fields: list(mapping(file).fields).map(keysOf) };
    }),
    transactions: list(transactions).map(transactionOf),
  };
}

/** Undefined if the text is not even YAML. */
export function draftOf(text: string): Draft | undefined {
  try {
    return draftOfTree(readYaml(text).tree);
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return undefined;
    throw thrown;
  }
}
