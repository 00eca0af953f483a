import {
  type Allowance,
  type Catalog,
  columnAt,
  type DataFile,
  FanfoldError,
  fault,
  type FileSpec,
  gatherValues,
  logosIn,
  type Rows,
  sequence,
  type Site,
  siteOf,
  type Tree,
  type Values,
  withDescriptors,
} from '../../core/index.ts';
import { createCatalog, describeFile, type FileDescription, remembering } from '../../datasets/index.ts';
import { pageExits } from '../exits/page-exits.ts';
import { changeKey } from '../user-files/change-key.ts';
import { pageDatabases } from './connections.ts';
import { gridTexts } from './grid-texts.ts';
import type { FileOutcome, Snapshot } from './outcomes.ts';
import { PageUserFiles } from './page-user-files.ts';
import { rememberingQueries } from './queries.ts';
import { pageShared } from './shared.ts';

/** The notebook's files, each opened and decoded once for as long as its data and its keys stay the same. */
export class Files implements Catalog {
  private data: Snapshot['data'] = new Map();
  private specs: Readonly<Record<string, FileSpec | undefined>> = {};
  private readonly opened = new Map<string, Promise<DataFile>>();
  /** The result of each transaction's `sql`, by its `queryName`, and of each transaction that is read, by its name. */
  readonly results = new Map<string, DataFile>();
  /** A connection, a shared file or a user file is read afresh whenever `notebook` changes, or a change is `heard` of. */
  page: Pick<Snapshot, 'notebook' | 'hasServer' | 'user' | 'heard'> = { notebook: '', hasServer: false };

  private fetched = { notebook: '', files: new Map<string, { turn?: number; file: Promise<DataFile> }>() };

  readonly userFiles = new PageUserFiles(() => this.page.hasServer);

  site?: Site;
  private siteText?: string;

  readonly picture = async (path: string): Promise<Uint8Array> => {
    const blob = this.data.get(path)?.blob;
    if (!blob) throw fault('missing-file', `This browser does not have the logo ${path} yet.`);
    return new Uint8Array(await blob.arrayBuffer());
  };

  /** A change of a shared file's headings is no reason to fetch it again. */
  private readonly shared = (name: string): Promise<DataFile> => {
    const { notebook, hasServer } = this.page;
    if (this.fetched.notebook !== notebook) this.fetched = { notebook, files: new Map() };
    const [known, turn] = [this.fetched.files.get(name), this.turnOf({ shared: name })];
    const file = known && known.turn === turn ? known.file : pageShared(name, hasServer);
    this.fetched.files.set(name, { turn, file });
    return file;
  };

  private turnOf(spec: FileSpec): number | undefined {
    return this.page.heard?.get(changeKey(spec));
  }

  get profile(): Catalog['profile'] {
    return this.page.user?.profile;
  }

  get exits(): Catalog['exits'] {
    return pageExits(this.page.hasServer);
  }

  use(specs: Readonly<Record<string, FileSpec>>, data: Snapshot['data']): void {
    [this.specs, this.data] = [specs, data];
    for (const name of Object.keys(specs)) this.results.delete(name);
    this.userFiles.keepOnly(Object.values(specs).map(({ userFile }) => userFile));
    const wanted = new Set(
      Object.entries(specs).flatMap(([name, spec]) =>
        [spec, undeclared(spec), { path: spec.path }].map((each) => this.keyOf(name, each)),
      ),
    );
    for (const key of this.opened.keys()) if (!wanted.has(key)) this.opened.delete(key);
  }

  useSite(tree: Tree): void {
    const text = JSON.stringify(tree);
    if (text !== this.siteText) [this.site, this.siteText] = [tree === undefined ? undefined : siteOf(tree), text];
  }

  /** Changes with the pictures of a layout's logos. */
  logosKeyOf(layout: unknown): string {
    return logosIn(layout)
      .map(({ logo }) => this.data.get(logo)?.id)
      .join();
  }

  keyOf(name: string, spec = this.specs[name]): string {
    const ids = [spec?.path, spec?.copybook, spec?.ddm].map((path) => this.data.get(path ?? '')?.id);
    const moment = spec && isKeptElsewhere(spec) && [this.page.notebook, this.turnOf(spec)];
    return JSON.stringify([name, readingKeys(spec), ...ids, moment]);
  }

  /** Changes with a file's data, and not with how that is read. */
  dataKeyOf(name: string): string {
    const { path = '', csv, connection, shared, userFile, table, sheet } = this.specs[name] ?? {};
    return JSON.stringify([this.data.get(path)?.id, csv, connection, shared, userFile, table, sheet]);
  }

  open(name: string, spec: FileSpec): Promise<DataFile> {
    const key = this.keyOf(name, spec);
    const { data } = this;
    const readPath = async (path: string): Promise<{ name: string; bytes: Uint8Array }> => {
      const blob = data.get(path)?.blob;
      if (!blob) throw fault('missing-file', `This browser does not have the data of ${path} yet.`);
      return { name: path, bytes: new Uint8Array(await blob.arrayBuffer()) };
    };
    const file =
      this.opened.get(key) ??
      createCatalog(
        { fanfold: 1, files: {}, transactions: [] },
        { readPath, databases: pageDatabases(this.page.hasServer), shared: this.shared, userFiles: this.userFiles },
      )
        .open(name, spec)
        .then(remembering)
        .then(rememberingQueries);
    this.opened.set(key, file);
    return file;
  }

  /** The file as declared or, where a declared format is what fails, as inferred: the user must see it to mend it. */
  private async readable(name: string): Promise<DataFile> {
    const spec = this.specs[name] ?? {};
    try {
      const file = this.results.get(name) ?? (await this.open(name, spec));
      await file.read(file.names);
      return file;
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError) || !spec.fields) throw thrown;
      return this.open(name, undeclared(spec));
    }
  }

  async describe(name: string): Promise<FileOutcome> {
    const [spec = {}, key] = [this.specs[name], this.keyOf(name)];
    const missing = spec.csv === undefined && !isKeptElsewhere(spec) && !this.data.has(spec.path ?? '');
    let description: FileDescription | undefined;
    let diagnostics;
    try {
      description = await describeFile(withDescriptors(await this.open(name, spec), spec));
      diagnostics = description.warnings;
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      diagnostics = thrown.diagnostics;
      description = await this.readable(name).then(describeFile, () => undefined);
    }
    const found =
      description ??
      (await this.open(name, spec)
        .catch(() => this.open(name, { path: spec.path }))
        .catch(() => undefined));
    return {
      key,
      missing,
      home: spec.userFile === undefined ? undefined : this.userFiles.homeOf(spec.userFile),
      description,
      found: found && { detected: found.detected, choices: found.choices },
      diagnostics: diagnostics.map((each) => ({ ...each, path: ['files', name, ...(each.path ?? [])] })),
    };
  }

  /** What administrators have set for a file, or for those that a result was made from. */
  async levelsOf(name: string): Promise<Allowance['files']> {
    const { allowance, profile } = await this.readable(name);
    return allowance?.files ?? [profile];
  }

  async rows(name: string, first: number, count: number): Promise<string[][]> {
    return numberedRows(await this.readable(name), first, count);
  }

  /** Some columns of a file, or all, at some rows or at all. */
  async columns(name: string, names?: readonly string[], rows?: Rows): Promise<(Values & { name: string })[]> {
    const file = await this.readable(name);
    const isStored = names?.every((each) => file.names.includes(each)) ?? true;
    return columnsOf(isStored ? file : withDescriptors(file, this.specs[name] ?? {}, this.exits, name), names, rows);
  }
}

export async function columnsOf(
  file: DataFile,
  names = file.names,
  rows?: Rows,
): Promise<(Values & { name: string })[]> {
  const { table, fields } = await file.read(names);
  return fields.map(({ name, format }, i) => ({ name, ...gatherValues(columnAt(table, i), format, rows) }));
}

/** The texts of some records, each after its number. */
export async function numberedRows(file: DataFile, first: number, count: number): Promise<string[][]> {
  const rows = sequence(count).map((i) => first + i);
  return gridTexts(await columnsOf(file, undefined, rows), count).map((row, i) => [String(first + i + 1), ...row]);
}

function isKeptElsewhere({ connection, shared, userFile }: FileSpec): boolean {
  return (connection ?? shared ?? userFile) !== undefined;
}

/** A change of the other keys is no reason to read the file again. */
function readingKeys(spec?: FileSpec): FileSpec {
  return { ...spec, remembered: undefined, description: undefined };
}

function undeclared(spec: FileSpec): FileSpec {
  return { ...spec, fields: spec.header === false ? spec.fields?.map(({ name }) => ({ name })) : undefined };
}
