import { type Diagnostic, FanfoldError, fault, isError } from '../diagnostics/diagnostic.ts';
import { advice, nearest } from '../diagnostics/wording.ts';
import { named } from '../language/names.ts';
import { readYaml } from './read-yaml.ts';
import { type NotebookDocument } from './schema.ts';
import { locate, type Source } from './source.ts';
import { validate } from './validate.ts';

/** A notebook file that has the right shape. Its transactions are checked when they are planned. */
export interface Notebook {
  readonly document: NotebookDocument;
  readonly source: Source;
}

const MAX_DIAGNOSTICS = 100;

/** Diagnostics with their places in the notebook's text, each once, in reading order. */
export function located(source: Source, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(
    diagnostics.map((each) => [JSON.stringify([each.message, each.path, each.span, each.line]), each]),
  );
  const errorsFirst = [...distinct.values()].sort((a, b) => Number(isError(b)) - Number(isError(a)));
  const line = (each: Diagnostic): number => (each.file === source.name ? (each.line ?? 0) : 0);
  return errorsFirst
    .slice(0, MAX_DIAGNOSTICS)
    .map((each) => locate(source, each))
    .sort((a, b) => line(a) - line(b));
}

/** Runs `work`, and gives any fault that it throws its place in the notebook. */
export async function locating<T>({ source }: Notebook, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    throw thrown instanceof FanfoldError ? new FanfoldError(located(source, thrown.diagnostics)) : thrown;
  }
}

/** Reads a notebook's text. `name` is what diagnostics call it. */
export function parseNotebook(content: string, name: string): { notebook?: Notebook; diagnostics: Diagnostic[] } {
  const text = content.replace(/^\ufeff/, '').replace(/\r(?!\n)/g, '\n');
  try {
    const yaml = readYaml(text);
    const source = { name, text, yaml };
    const { document, diagnostics } = validate(yaml.tree ?? {});
    return { notebook: document && { document, source }, diagnostics: located(source, diagnostics) };
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { diagnostics: located({ name, text }, thrown.diagnostics) };
  }
}

/** The place of the transaction with a name, or of the last one. */
export function transactionIndex({ transactions }: NotebookDocument, name?: string): number {
  if (!transactions.length)
    throw fault('no-transaction', 'The notebook has no transaction to run.', { path: ['transactions'] });
  if (name === undefined) return transactions.length - 1;
  const found = named(name, transactions, (transaction) => transaction.name).at(0);
  if (found) return transactions.indexOf(found);
  const names = transactions.map((transaction) => transaction.name);
  throw fault('unknown-transaction', `There is no transaction named ${name}.${advice(nearest(name, names), names)}`);
}
