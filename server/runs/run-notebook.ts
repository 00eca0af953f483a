// The steps that the command line, the server's workers and the library share. Each gives its faults
// and warnings their places in the notebook.
import {
  Chain,
  countSelected,
  type Diagnostic,
  FanfoldError,
  isError,
  located,
  locating,
  type Notebook,
  parseNotebook,
  type Plan,
  planTransaction,
  type Result,
  runPlan,
  type RunSettings,
  transactionIndex,
  withEachDriftOnce,
} from '../../core/index.ts';
import { type CatalogSources, createCatalog } from '../../datasets/index.ts';
import {
  type Burst,
  render,
  renderBurst,
  renderForScreen,
  type Rendering,
  type RenderSettings,
} from '../../layouts/index.ts';
import { databaseSources } from '../databases/connections.ts';
import { pdfMeans } from '../fonts/pdf-means.ts';

const MOST_READINGS = 5;

export interface Run extends RunSettings {
  readonly notebook: Notebook;
  readonly sources: CatalogSources;
  /** By default, the last. */
  readonly transaction?: string;
  /** Its user may not see the notebook's text or data. */
  readonly executeOnly?: boolean;
}

export function notebookOf(text: string, name: string): Notebook {
  const { notebook, diagnostics } = parseNotebook(text, name);
  if (!notebook) throw new FanfoldError(diagnostics);
  return notebook;
}

/** Planning reads the files, so it starts again if others have changed a user file too often meanwhile. */
async function readingAgain<T extends { diagnostics: readonly Diagnostic[] }>(plan: () => Promise<T>): Promise<T> {
  for (let turn = 1; ; turn++) {
    const planning = await plan();
    if (turn === MOST_READINGS || !planning.diagnostics.some(({ code }) => code === 'user-file-changed'))
      return planning;
  }
}

export async function planOf(run: Run): Promise<Plan> {
  const [{ document }, { sources, transaction, onProgress, inputs = {} }] = [run.notebook, run];
  const { plan, diagnostics } = await readingAgain(() =>
    planTransaction(
      document,
      transactionIndex(document, transaction),
      createCatalog(document, { databases: databaseSources(), ...sources }),
      onProgress,
      inputs,
      run,
    ),
  );
  if (!plan) throw new FanfoldError(diagnostics);
  return plan;
}

/** It writes nothing. A destination is written from the two. */
export function plannedResultOf(run: Run): Promise<{ plan: Plan; result: Result }> {
  return locating(run.notebook, async () => {
    const plan = await planOf(run);
    return { plan, result: await runPlan(plan, run) };
  });
}

export async function resultOf(run: Run): Promise<Result> {
  return (await plannedResultOf(run)).result;
}

export async function countOf(run: Run): Promise<{ count: number; warnings: Diagnostic[] }> {
  const { count, warnings } = await locating(run.notebook, async () => countSelected(await planOf(run), run));
  return { count, warnings: located(run.notebook.source, warnings) };
}

export type WriteSettings = Omit<RenderSettings, 'loadFont' | 'deflate'> & { readonly fonts?: string };

export async function burstOf(
  notebook: Notebook,
  result: Result,
  { fonts, ...settings }: WriteSettings,
): Promise<Burst> {
  const burst = await locating(notebook, () => renderBurst(result, { ...settings, ...pdfMeans(fonts) }));
  return { ...burst, warnings: located(notebook.source, burst.warnings) };
}

export async function renderingOf(
  notebook: Notebook,
  result: Result,
  { fonts, screen, ...settings }: WriteSettings & { readonly screen?: boolean },
): Promise<Rendering> {
  // Some formats carry the warnings, which must be as this user may see them.
  const shown = notebook.source.shown ? { ...result, warnings: located(notebook.source, result.warnings) } : result;
  const rendering = await locating(notebook, async () =>
    screen ? renderForScreen(shown) : render(shown, { ...settings, ...pdfMeans(fonts) }),
  );
  return { ...rendering, warnings: located(notebook.source, rendering.warnings) };
}

/** Every diagnostic of every transaction, or of the named one, without running it. */
export function diagnosticsOf(notebook: Notebook, sources: CatalogSources, only?: string): Promise<Diagnostic[]> {
  const { document, source } = notebook;
  const check = async (): Promise<{ diagnostics: Diagnostic[] }> => {
    const chain = new Chain(document, createCatalog(document, { databases: databaseSources(), ...sources }));
    const diagnostics: Diagnostic[] = [];
    const last = transactionIndex(document, only);
    for (let index = only === undefined ? 0 : last; index <= last; index++) {
      diagnostics.push(...(await chain.plan(index)).diagnostics);
    }
    return { diagnostics };
  };
  return locating(notebook, async () => located(source, withEachDriftOnce((await readingAgain(check)).diagnostics)));
}

/** Whether a check has passed. Even a strict one lets harmless drift through. */
export function passes(diagnostics: readonly Diagnostic[], strict = false): boolean {
  return !diagnostics.some((each) => isError(each) || (strict && each.drift?.impact !== 'harmless'));
}
