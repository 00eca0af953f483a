import { type Catalog, type Progress } from '../columns/catalog.ts';
import { FanfoldError } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { unknownInputs } from '../engine/inputs.ts';
import { runPlan, type RunSettings } from '../engine/run.ts';
import { named } from '../language/names.ts';
import { type Planning } from '../planning/plan-transaction.ts';
import { type GivenInputs } from '../planning/query.ts';
import { type Earlier, earlierOf, fieldsOnly } from './earlier.ts';
import { planReader } from './plan-reader.ts';
import { chainOf } from './reads.ts';

/** The input fields of a transaction and of all that it reads. */
function inputNames(document: NotebookDocument, index: number): string[] {
  const rows = [...chainOf(document, index), index].flatMap((at) => document.transactions[at].worksheet ?? []);
  return [...new Set(rows.flatMap(({ field, input }) => (input ? [field] : [])))];
}

/** Those of some values that a transaction takes, or one that it reads. */
export function inputsFor(
  document: NotebookDocument,
  index: number,
  given: Readonly<Record<string, string>>,
): Record<string, string> {
  const names = inputNames(document, index);
  return Object.fromEntries(Object.entries(given).filter(([name]) => named(name, names, String).length));
}

interface ChainSettings {
  readonly inputs?: GivenInputs;
  readonly onProgress?: (progress: Progress) => void;
  /** Missing for a check, which runs nothing. */
  readonly run?: RunSettings;
}

/** One run or check of a notebook, in which each transaction is planned and run once, however often it is read. */
export class Chain {
  private readonly document: NotebookDocument;
  private readonly catalog: Catalog;
  private readonly settings: ChainSettings;
  private readonly plannings = new Map<number, Planning>();
  private readonly handed = new Map<number, Earlier>();

  constructor(document: NotebookDocument, catalog: Catalog, settings: ChainSettings = {}) {
    this.document = document;
    this.catalog = catalog;
    this.settings = settings;
  }

  async plan(index: number): Promise<Planning> {
    const { document, catalog, settings } = this;
    const inputs = settings.inputs && inputsFor(document, index, settings.inputs);
    const planning =
      this.plannings.get(index) ??
      (await planReader(document, index, catalog, (at) => this.earlier(at), inputs, settings.onProgress));
    this.plannings.set(index, planning);
    return planning;
  }

  private async earlier(index: number): Promise<Earlier> {
    // Waiting first keeps the stack short, however long the chain is.
    await Promise.resolve();
    const earlier = this.handed.get(index) ?? (await this.run(index, await this.plan(index)));
    this.handed.set(index, earlier);
    return earlier;
  }

  private async run(index: number, planning: Planning): Promise<Earlier> {
    const [{ plan, diagnostics }, { run, inputs = {} }] = [planning, this.settings];
    if (!plan || !run) return fieldsOnly(planning);
    try {
      // Data changes are for the output of the transaction that was asked for.
      const own = { ...run, inputs: inputsFor(this.document, index, inputs), changes: undefined };
      return earlierOf(plan, await runPlan(plan, own));
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      return { diagnostics: [...diagnostics, ...thrown.diagnostics] };
    }
  }
}

/**
 * Checks a transaction and those that it reads. With `run`, these are also run, and the plan is for that run alone.
 * Without it they have fields but no records.
 */
export async function planTransaction(
  document: NotebookDocument,
  index: number,
  catalog: Catalog,
  onProgress?: (progress: Progress) => void,
  inputs?: GivenInputs,
  run?: RunSettings,
): Promise<Planning> {
  if (run && chainOf(document, index).length) {
    // A misspelt input must not be found only after the earlier transactions have run without it.
    const diagnostics = unknownInputs(document.transactions[index].name, inputNames(document, index), inputs ?? {});
    if (diagnostics.length) return { diagnostics };
  }
  return new Chain(document, catalog, { inputs, onProgress, run }).plan(index);
}
