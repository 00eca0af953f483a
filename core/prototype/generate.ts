import { type Catalog } from '../columns/catalog.ts';
import { type Diagnostic, FanfoldError, fault } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { planTransaction } from '../planning/plan-transaction.ts';

export interface ProgramSettings {
  /** The way from the program's folder to the one that the notebook's paths start in. */
  readonly folder?: string;
  /** The way from the program's folder to the exits. */
  readonly exits?: string;
}

export interface Program {
  /** A name for its file, such as `by-country.ts`. */
  readonly name: string;
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

export async function generate(
  document: NotebookDocument,
  index: number,
  catalog: Catalog,
  settings: ProgramSettings = {},
): Promise<Program> {
  const { plan, diagnostics } = await planTransaction(document, index, catalog);
  if (!plan) throw new FanfoldError(diagnostics);
  throw fault('not-available', `${plan.transaction} cannot be written to ${settings.folder ?? '.'} yet.`);
}
