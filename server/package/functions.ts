import { dirname, resolve } from 'node:path';
import * as core from '../../core/index.ts';
import { type CatalogSources, type Replacement } from '../../datasets/index.ts';
import { archiveOf, exportArquero, exportArrow, FORMAT_NAMES, type Rendering, ZIP } from '../../layouts/index.ts';
import { databaseSources } from '../databases/connections.ts';
import { EXIT_LIMIT_RANGES, type ExitSettings } from '../exits/limits.ts';
import { openExits } from '../exits/open-exits.ts';
import { pathsFrom, readLocal } from '../files/read-file.ts';
import { fontFiles } from '../fonts/font-folder.ts';
import { environmentOf, parseNow } from '../runs/environment.ts';
import { openNotebook, type OpenNotebook } from '../runs/open-notebook.ts';
import { burstOf, diagnosticsOf, notebookOf, plannedResultOf, renderingOf } from '../runs/run-notebook.ts';
import { loadSite } from '../site/load-site.ts';
import type {
  Change,
  CheckOptions,
  Notebook,
  ParseOptions,
  RenderOptions,
  Report,
  Result,
  RunOptions,
} from './types.ts';

// What lies behind a notebook and a result is kept out of reach, so that it is free to change.
const notebooks = new WeakMap<Notebook, OpenNotebook>();
const results = new WeakMap<Result, { inner: core.Result; notebook: core.Notebook }>();

function behind<K extends object, V>(known: WeakMap<K, V>, handle: K, expected: string): V {
  const found = known.get(handle);
  if (!found) throw new TypeError(`Expected ${expected}.`);
  return found;
}

function exitsOf({ exits, ...limits }: ExitSettings): core.ExitHost | undefined {
  if (exits !== undefined && (typeof exits !== 'string' || !exits))
    throw new TypeError('Expected exits to be the path of a folder.');
  for (const key of ['exitSeconds', 'exitMemory'] as const) {
    const [limit, [least, most]] = [limits[key], EXIT_LIMIT_RANGES[key]];
    if (limit !== undefined && !(typeof limit === 'number' && limit >= least && limit <= most))
      throw new TypeError(`Expected ${key} to be a number from ${least} to ${most}.`);
  }
  return openExits({ ...limits, exits: exits && resolve(exits) });
}

async function opened(
  notebook: Notebook,
  { files = {}, connections, site, ...rest }: CheckOptions,
): Promise<{ notebook: core.Notebook; sources: CatalogSources }> {
  const { notebook: inner, readPath } = behind(notebooks, notebook, 'a notebook from loadNotebook or parseNotebook');
  const replacements = Object.entries(files).map(([name, data]): [string, Replacement] => {
    if (typeof data === 'string') return [name, () => readLocal(data)];
    if (data instanceof Uint8Array) return [name, { name, bytes: data }];
    if (typeof data === 'object' && data && ('columnNames' in data || 'batches' in data)) return [name, data];
    throw new TypeError(`Expected files.${name} to be a path, bytes, or an Arrow or Arquero table.`);
  });
  return {
    notebook: inner,
    sources: {
      readPath,
      replacements: new Map(replacements),
      databases: databaseSources(connections),
      exits: exitsOf(rest),
      site: await loadSite(site),
    },
  };
}

const TYPED = ['string', 'number', 'bigint'];

/** Anything but text and numbers is refused: `null` would run as the word, and a `Date` in this machine's zone. */
function typedInputs({ inputs = {} }: RunOptions): Record<string, string> {
  const given = Object.entries(inputs).filter(([, value]) => value !== undefined);
  const wrong = given.find(([, value]) => !TYPED.includes(typeof value));
  if (wrong) throw new TypeError(`Expected inputs.${wrong[0]} to be a string, a number or a bigint.`);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}

function typedChanges({ changes = [] }: RunOptions): core.Change[] {
  if (!Array.isArray(changes)) throw new TypeError('Expected changes to be a list of { record, field, value }.');
  return changes.map((change: Change | undefined, i) => {
    if (!change || !Number.isSafeInteger(change.record) || change.record < 1 || typeof change.field !== 'string')
      throw new TypeError(`Expected changes[${i}] to have a record, counted from 1, and the name of a field.`);
    const { record, field, value } = change;
    if (value !== null && !TYPED.includes(typeof value))
      throw new TypeError(`Expected changes[${i}].value to be a string, a number, a bigint or null.`);
    return { record, field, value: String(value ?? '') };
  });
}

function typedCsv({ delimiter, bom }: RenderOptions): core.CsvOptions {
  if (bom !== undefined && typeof bom !== 'boolean') throw new TypeError('Expected bom to be true or false.');
  const read = delimiter === undefined ? undefined : core.readCsvDelimiter(String(delimiter));
  if (typeof read === 'object') throw new TypeError(`${core.quoted(String(delimiter))} ${read.problem}`);
  return { delimiter: read, bom };
}

function handleOf(open: OpenNotebook): Notebook {
  const { title, files, transactions } = open.notebook.document;
  const notebook = Object.freeze({
    title,
    files: Object.keys(files),
    transactions: transactions.map((each) => each.name),
  });
  notebooks.set(notebook, open);
  return notebook;
}

/** Reads a notebook from YAML or JSON text. Throws a `FanfoldError` if it has the wrong shape. */
export function parseNotebook(text: string, { name = 'notebook', directory = '.' }: ParseOptions = {}): Notebook {
  return handleOf({ notebook: notebookOf(text, name), readPath: pathsFrom(resolve(directory)) });
}

/** Reads a notebook file, whose paths are relative to its own folder, or a bundle of one with its data. */
export async function loadNotebook(path: string): Promise<Notebook> {
  return handleOf(await openNotebook(await readLocal(path), pathsFrom(resolve(dirname(path)))));
}

/** Every error and warning that can be known without running. */
export async function checkNotebook(
  notebook: Notebook,
  options: CheckOptions = {},
): Promise<readonly core.Diagnostic[]> {
  try {
    const { notebook: inner, sources } = await opened(notebook, options);
    return await diagnosticsOf(inner, sources);
  } catch (thrown) {
    if (thrown instanceof core.FanfoldError) return thrown.diagnostics;
    throw thrown;
  }
}

/** Runs a transaction. Rejects with a `FanfoldError` for a fault in the notebook, the inputs or the data. */
export async function runTransaction(notebook: Notebook, options: RunOptions = {}): Promise<Result> {
  const now = options.now === undefined ? undefined : parseNow(options.now);
  if (options.now !== undefined && now === undefined)
    throw new TypeError('Expected now to be an ISO time such as 2026-01-02T03:04:05.');
  const run = {
    ...(await opened(notebook, options)),
    transaction: options.transaction,
    inputs: typedInputs(options),
    changes: typedChanges(options),
    environment: environmentOf('PROGRAM', now),
  };
  const { plan, result: inner } = await plannedResultOf(run);
  const message = `A program has no user files, so nothing is written to ${plan.destination?.userFile}. fanfold run writes it.`;
  const unwritten = plan.destination
    ? [core.warning('not-written', message, { path: [...plan.path, 'destination', 'userFile'] })]
    : [];
  const result = Object.freeze({
    transaction: inner.transaction,
    count: inner.count,
    warnings: core.located(run.notebook.source, [...inner.warnings, ...unwritten]),
    toArrow: () => exportArrow(inner),
    toArquero: () => exportArquero(inner),
  });
  results.set(result, { inner, notebook: run.notebook });
  return result;
}

/** Renders a result, any number of times. Rejects with a `FanfoldError` if it cannot be laid out. */
export async function renderResult(result: Result, options: RenderOptions = {}): Promise<Report> {
  const { format = 'text', formatted, fonts, burst = false } = options;
  const { inner, notebook } = behind(results, result, 'a result from runTransaction');
  if (!FORMAT_NAMES.includes(format)) throw new TypeError(`Expected format to be ${core.listed(FORMAT_NAMES, 'or')}.`);
  if (fonts !== undefined && (typeof fonts !== 'string' || !fonts))
    throw new TypeError('Expected fonts to be the path of a folder.');
  if (typeof burst !== 'boolean') throw new TypeError('Expected burst to be true or false.');
  if (fonts) await fontFiles(fonts);
  const settings = { format, formatted, fonts, ...typedCsv(options) };
  const archive = async (): Promise<Rendering> => {
    const made = await burstOf(notebook, inner, settings);
    const { warnings, pages } = made;
    return { mediaType: ZIP.mediaType, warnings, pages, body: archiveOf(made.files(), format, inner.now) };
  };
  const rendering = await (burst ? archive() : renderingOf(notebook, inner, settings));
  return {
    ...rendering,
    bytes: async () => new Uint8Array(await new Response(rendering.body).arrayBuffer()),
    text: () => new Response(rendering.body).text(),
  };
}
