import { fault } from '../diagnostics/diagnostic.ts';
import { type Notebook, transactionIndex } from '../document/notebook.ts';
import { SYSTEM_VARIABLES } from '../planning/system-variables.ts';
import { placeholderMentions } from './mentions.ts';
import { type NamedDestination } from './schema.ts';

function isPublic(name: string): boolean {
  const variable = name.toUpperCase();
  return Object.hasOwn(SYSTEM_VARIABLES, variable) && variable !== '*SELECTION';
}

/**
 * The notebook with a job's keys over those of a transaction's destination. If it is `guarded`, they may name no field,
 * since a subject would then show what the report does not.
 */
export function withDestination(
  notebook: Notebook,
  transaction: string | undefined,
  ordered: Partial<NamedDestination>,
  guarded: boolean,
): Notebook {
  const given = Object.fromEntries(Object.entries<unknown>(ordered).filter(([, value]) => value !== undefined));
  if (!Object.keys(given).length) return notebook;
  const field = placeholderMentions({ destination: ordered }, []).find(({ name }) => !isPublic(name));
  if (guarded && field) {
    const message = `Only the owner of ${notebook.source.name} can put a field such as {${field.name}} in a destination's texts.`;
    throw fault('locked', message);
  }
  const { document } = notebook;
  const index = transactionIndex(document, transaction);
  const spec = document.transactions[index];
  const transactions = document.transactions.with(index, { ...spec, destination: { ...spec.destination, ...given } });
  return { ...notebook, document: { ...document, transactions } };
}
