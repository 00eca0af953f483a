import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { type GivenInputs } from '../planning/query.ts';
import { type ChainCatalog, type OpenFile, openFiles } from '../planning/sources.ts';
import { checkModes } from './check-modes.ts';
import { optionsUnder } from './options.ts';
import { type Allowance } from './profile.ts';

interface Opening {
  readonly opened: OpenFile[];
  /** The transaction with the options that it inherits. */
  readonly spec: TransactionSpec;
  readonly allowance?: Allowance;
}

/** Opens a transaction's files under the catalog's profile; undefined if it cannot, or may not. */
export async function openAllowed(
  document: NotebookDocument,
  index: number,
  catalog: ChainCatalog,
  diagnostics: Diagnostic[],
  inputs?: GivenInputs,
): Promise<Opening | undefined> {
  const [{ profile }, own] = [catalog, document.transactions[index]];
  if (!profile) {
    const opened = await openFiles(document, index, catalog, diagnostics, inputs);
    return opened && { opened, spec: own };
  }
  // Forbidden SQL must not reach a database, so the user's part is settled before anything is opened.
  const forbidden = checkModes(document, index, { profile, files: [] });
  const path = ['transactions', index, 'options'];
  const { options } = optionsUnder(profile, undefined, own.options ?? {}, path);
  diagnostics.push(...forbidden);
  if (forbidden.length) return undefined;
  const transactions = document.transactions.with(index, { ...own, options });
  const opened = await openFiles({ ...document, transactions }, index, catalog, diagnostics, inputs);
  if (!opened) return undefined;

  const files = [...new Set(opened.flatMap(({ data }) => data.allowance?.files ?? [data.profile]))];
  const inherited = optionsUnder(profile, files[0], own.options ?? {}, path);
  diagnostics.push(...checkModes(document, index, { profile, files }), ...inherited.diagnostics);
  return { opened, spec: { ...own, options: inherited.options }, allowance: { profile, files } };
}
