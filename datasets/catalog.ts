import { type Table } from 'apache-arrow';
import {
  advice,
  type Catalog,
  type DataFile,
  error,
  type ExitHost,
  FanfoldError,
  fault,
  type FileSpec,
  named,
  nearest,
  type NotebookDocument,
  type Profile,
  type Site,
} from '../core/index.ts';
import type { ArqueroTable } from './arrow/open-arquero.ts';
import { openCsv } from './csv/open-csv.ts';
import type { Database } from './database/driver.ts';
import type { KeptFile } from './kept-file.ts';
import { openBytes } from './open-bytes.ts';
import type { SharedFile } from './shared/shared-file.ts';
import type { UserFiles } from './user-files/user-files.ts';

/** A file's content, with the name that diagnostics call it by. */
export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Set by a host that keeps these bytes between runs. */
  readonly kept?: Pick<KeptFile, 'open'>;
}

/** Data that stands in for one of a notebook's files. A function is called only if the file is used. */
export type Replacement = (() => Promise<NamedBytes>) | NamedBytes | Table | ArqueroTable;

/** How a host reaches databases. */
export interface DatabaseSources {
  /** The database behind a connection's name, or a `FanfoldError`. */
  readonly connect: (name: string) => Promise<Database>;
  /** The time limit of a query on an SQLite file. */
  readonly seconds: () => number;
}

export interface CatalogSources {
  readonly databases?: DatabaseSources;
  readonly exits?: ExitHost;
  readonly site?: Site;
  readonly profile?: Profile;
  /** Opens what a notebook's `shared` names, or refuses to with a `FanfoldError`. */
  readonly shared?: (name: string) => Promise<SharedFile>;
  /** The runner's, for `userFile` and for destinations. */
  readonly userFiles?: Pick<UserFiles, 'open' | 'openLog'> & Partial<Pick<UserFiles, 'write'>>;
  /** Reads a notebook's `path`, or refuses to with a `FanfoldError`. */
  readonly readPath: (path: string) => Promise<NamedBytes>;
  /** By the file's name in the notebook. */
  readonly replacements?: ReadonlyMap<string, Replacement>;
}

function matchReplacements(
  document: NotebookDocument,
  given: ReadonlyMap<string, Replacement>,
): Map<string, Replacement> {
  const names = Object.keys(document.files);
  const unknown = [...given.keys()].filter((name) => !named(name, names, String).length);
  const refusal = (name: string): string =>
    `The notebook has no file ${name} to replace.${advice(nearest(name, names), names)}`;
  if (unknown.length) throw new FanfoldError(unknown.map((name) => error('unknown-file', refusal(name))));
  return new Map([...given].map(([name, replacement]) => [named(name, names, String)[0], replacement]));
}

/** A catalog over a notebook's inline data, its paths, and whatever replaces them for this run. */
export function createCatalog(
  document: NotebookDocument,
  { readPath, databases, shared, userFiles, exits, site, profile, replacements = new Map() }: CatalogSources,
): Catalog {
  const write = userFiles?.write;
  const replaced = matchReplacements(document, replacements);
  const load = async (name: string, spec: FileSpec): Promise<DataFile> => {
    const replacement = replaced.get(name);
    const source = typeof replacement === 'function' ? await replacement() : replacement;
    if (source) {
      if ('bytes' in source) return openBytes(source, spec, readPath, databases);
      if ('columnNames' in source) return (await import('./arrow/open-arquero.ts')).openArquero(source, name, spec);
      return (await import('./arrow/open-arrow.ts')).openArrow(source, name, spec);
    }
    if (spec.shared !== undefined)
      return (await import('./shared/shared-file.ts')).openShared(spec.shared, spec, { shared, databases });
    if (spec.userFile !== undefined)
      return (await import('./user-files/open-user-file.ts')).openUserFile(spec.userFile, spec, userFiles);
    if (spec.connection !== undefined && databases) {
      const { openDatabase } = await import('./database/open-database.ts');
      return openDatabase({
        database: await databases.connect(spec.connection),
        name: spec.connection,
        spec,
        warnings: [],
      });
    }
    if (spec.csv !== undefined) {
      const [inline, keys] = [
        { name: `files.${name}.csv`, bytes: new TextEncoder().encode(spec.csv) },
        { ...spec, encoding: undefined },
      ];
      // It is CSV whatever it looks like, unless the notebook gives it a layout.
      return spec.work || spec.ddm || spec.copybook
        ? openBytes(inline, keys, readPath)
        : openCsv(inline.bytes, inline.name, keys);
    }
    if (spec.path === undefined)
      throw fault('missing-file', `File ${name} has no data. Give it a path or csv, or supply it with the run.`);
    const file = await readPath(spec.path);
    const open = (): Promise<DataFile> => openBytes(file, spec, readPath, databases);
    return file.kept ? file.kept.open(file.name, spec, open) : open();
  };
  const opened = new Map<string, Promise<DataFile>>();
  const userFileKeys = new Set<string>();
  const writeUserFile: Catalog['writeUserFile'] =
    write &&
    (async (...request) => {
      const applied = await write(...request);
      for (const key of userFileKeys) opened.delete(key);
      return applied;
    });
  return {
    writeUserFile,
    exits,
    site,
    profile,
    picture: async (path) => (await readPath(path)).bytes,
    open(name, spec) {
      const key = JSON.stringify([name, spec.fields]);
      const file = opened.get(key) ?? load(name, spec);
      opened.set(key, file);
      if (spec.userFile !== undefined) userFileKeys.add(key);
      return file;
    },
  };
}
