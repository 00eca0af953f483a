import {
  Chain,
  type Diagnostic,
  FanfoldError,
  fault,
  located,
  type NotebookDocument,
  parseMemory,
  parseNotebook,
  transactionIndex,
  updatedMemories,
  withEachDriftOnce,
} from '../../../core/index.ts';
import { type CatalogSources, createCatalog } from '../../../datasets/index.ts';
import { type RunContext } from '../../runs/context.ts';
import { sourcesOf, type StoredData } from '../../runs/sources.ts';
import { type Means } from '../../workers/errands.ts';
import { templateErrors } from './check-template.ts';
import { type Summary, summaryOf } from './summary.ts';

/** The formats of the fields in use, by file. */
export type Memories = Readonly<Record<string, Readonly<Record<string, string>>>>;

export interface Inspecting extends StoredData {
  readonly name: string;
  readonly text: string;
  readonly context: RunContext;
  /** For a version that is saved already: what was found then. Data that it had then must still be there. */
  readonly then?: { readonly memories: Memories; readonly needs: readonly string[] };
}

export interface Inspection {
  readonly summary: Summary;
  readonly memories: Memories;
  readonly diagnostics: readonly Diagnostic[];
}

const NO_DATA = 'no-data';

/** Tells a path that leads to no data from data that cannot be read. */
function noticingLack({ readPath, ...sources }: CatalogSources): CatalogSources {
  return {
    ...sources,
    readPath: (path) =>
      readPath(path).catch((thrown: unknown) => {
        if (!(thrown instanceof FanfoldError) || thrown.diagnostics[0].code !== 'forbidden-path') throw thrown;
        throw fault(NO_DATA, `The server has no data for ${path}, so each run must bring it.`);
      }),
  };
}

/** Limits differ by who runs a notebook and how, so they are for the run. What the saver may not use stays forbidden. */
function withoutLimits({ profile, ...context }: RunContext): RunContext {
  const levels = profile?.levels.map((level) => ({ ...level, settings: { ...level.settings, online: {}, batch: {} } }));
  return { ...context, profile: profile && levels && { ...profile, levels } };
}

function fileOf({ path }: Diagnostic): string | undefined {
  return path?.[0] === 'files' ? String(path[1]) : undefined;
}

function isLack({ code }: Diagnostic): boolean {
  return code === NO_DATA || code === 'missing-file';
}

/** A notebook that remembers nothing of a file is compared with what the file was like when it was saved. */
function remembering(document: NotebookDocument, memories: Memories): NotebookDocument {
  const files = Object.entries(document.files).map(([name, spec]) => {
    if (spec.remembered || !Object.hasOwn(memories, name)) return [name, spec] as const;
    const fields = Object.entries(memories[name]).map(
      ([field, text]) => [field, parseMemory(text) ?? { dimensions: 0 }] as const,
    );
    return [name, { ...spec, remembered: Object.fromEntries(fields) }] as const;
  });
  return { ...document, files: Object.fromEntries(files) };
}

async function check(
  document: NotebookDocument,
  sources: CatalogSources,
  { then, data, context }: Inspecting,
): Promise<Inspection> {
  const catalog = createCatalog(document, noticingLack(sources));
  const chain = new Chain(document, catalog);
  const [found, lacking] = [[] as Diagnostic[], [] as number[]];
  for (let index = 0, last = transactionIndex(document); index <= last; index++) {
    const { diagnostics } = await chain.plan(index);
    found.push(...diagnostics);
    if (diagnostics.some(isLack)) lacking.push(index);
  }
  const needs = [...new Set(found.filter(isLack).flatMap((each) => fileOf(each) ?? []))];
  const judged = found.map((each): Diagnostic => {
    if (each.code === 'profile-limit') return { ...each, severity: 'warning' };
    if (!isLack(each)) return each;
    const file = fileOf(each);
    if (!then || file === undefined || then.needs.includes(file))
      return { ...each, severity: 'warning', code: NO_DATA };
    const now = context.folder === undefined ? 'no --data is given now' : 'is gone';
    return {
      ...each,
      code: 'missing-file',
      message: `The data of ${file} was in the data folder when it was saved, and ${now}.`,
    };
  });
  return {
    summary: summaryOf(document, needs, data),
    memories: then?.memories ?? Object.fromEntries(await updatedMemories(document, catalog, true)),
    diagnostics: [...withEachDriftOnce(judged), ...(await templateErrors(document, lacking, catalog))],
  };
}

/** Checks a notebook against its data. Its faults are what was asked for, so none is thrown. */
export async function inspect(inspecting: Inspecting, means: Means): Promise<Inspection> {
  const { name, text, context, then, ...stored } = inspecting;
  const { notebook, diagnostics } = parseNotebook(text, name);
  if (!notebook)
    return { summary: { transactions: [], files: [], needs: [], fromFolder: [] }, memories: {}, diagnostics };
  const { document, source } = notebook;
  const checked = await check(
    remembering(document, then?.memories ?? {}),
    sourcesOf(withoutLimits(context), means, stored),
    inspecting,
  ).catch((thrown: unknown): Inspection => {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { summary: summaryOf(document), memories: {}, diagnostics: thrown.diagnostics };
  });
  return { ...checked, diagnostics: located(source, [...diagnostics, ...checked.diagnostics]) };
}
