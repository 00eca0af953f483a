import { type Diagnostic, fault } from '../diagnostics/diagnostic.ts';
import { listed } from '../diagnostics/wording.ts';
import { type Notebook, transactionIndex } from '../document/notebook.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { locate } from '../document/source.ts';
import { type Profile } from '../profiles/profile.ts';
import { FREE_KEYS, FREE_OPTIONS, isOffered } from './fixed.ts';
import { NARROW, narrowed } from './narrow.ts';
import { type Lock, lockOf } from './schema.ts';

/** What holds for somebody who is not the owner of a locked or execute-only notebook. */
export interface Guard {
  readonly locks: readonly Lock[];
  readonly executeOnly: boolean;
}

/** The transactions that such a user may run. */
export function offeredTransactions(document: NotebookDocument, guard?: Guard): NotebookDocument['transactions'] {
  return document.transactions.filter((_, index) => isOffered(document, guard?.locks ?? [], index));
}

/** Narrowing a summary can single out a record, so an execute-only notebook takes it only where a lock invites it. */
export function mayNarrow(transaction: string, guard?: Guard): boolean {
  const lock = guard && lockOf(guard.locks, transaction);
  return lock ? !lock.whole && (!guard.executeOnly || lock.selection !== '') : !guard?.executeOnly;
}

/** Without those of the user's own default options that could change what a selection means. */
export function guardedProfile(profile: Profile, guard?: Guard): Profile {
  const free = Object.entries(profile.ownOptions ?? {}).filter(([key]) => FREE_OPTIONS.includes(key));
  return guard ? { ...profile, ownOptions: Object.fromEntries(free) } : profile;
}

/** Faults that quote one record's value. An execute-only report may print only totals, or reject that record. */
const OF_ONE_RECORD = ['overflow', 'out-of-range', 'not-a-number'];

/** Whether a diagnostic may quote a record that the locked lines leave out. */
function mayQuoteHidden({ document, source }: Notebook, { locks, executeOnly }: Guard, each: Diagnostic): boolean {
  const [part, at, key] = each.path ?? [];
  // A profile's refusal quotes no value, and its user must know which limit it is.
  if (each.file === NARROW || each.code.startsWith('profile-')) return false;
  // A subfield's fault lies at its row of the worksheet, even if a locked line or a lookup has read it.
  if (each.code === 'bad-subfield' || (executeOnly && OF_ONE_RECORD.includes(each.code))) return true;
  if ((each.file !== undefined && each.file !== source.name) || part === 'files') return true;
  const spec = part === 'transactions' ? document.transactions.at(Number(at)) : undefined;
  if (!spec || key === undefined || each.code.endsWith('-input')) return false;
  if (!isOffered(document, locks, Number(at))) return true;
  if (key !== 'selection') return key !== 'options' && !FREE_KEYS.includes(String(key));
  const locked = lockOf(locks, spec.name)?.selection ?? spec.selection ?? '';
  return each.span !== undefined && each.span.from < locked.length;
}

/** A located diagnostic as such a user gets it: without hidden values, and without the text of an execute-only notebook. */
export function guardedDiagnostic(notebook: Notebook, guard: Guard, each: Diagnostic): Diagnostic {
  const { severity, code } = each;
  const file = notebook.source.name;
  if (mayQuoteHidden(notebook, guard, each)) {
    const message = `Only the owner of ${file} can see this ${severity}, which may quote its data.`;
    return { severity, code, message, file };
  }
  // The value that made a column text may be any record's.
  const message = each.message.replace(/, because of .*/s, '.');
  if (guard.executeOnly && each.file !== NARROW) return { severity, code, message, file };
  return { ...each, message, drift: undefined };
}

interface Asked {
  readonly transaction?: string;
  readonly narrow?: string;
  readonly guard?: Guard;
}

function chosen(document: NotebookDocument, { transaction, guard }: Asked): number {
  const offered = offeredTransactions(document, guard);
  if (transaction === undefined && offered.length) return document.transactions.indexOf(offered[offered.length - 1]);
  const index = transactionIndex(document, transaction);
  if (offered.includes(document.transactions[index])) return index;
  const names = listed(
    offered.map(({ name }) => name),
    'or',
  );
  throw fault('locked', `The notebook is locked, so only its owner can run ${transaction}. You can run ${names}.`);
}

/** The notebook and the transaction to run for what was asked. Its diagnostics are located as this user may see them. */
export function guardedRun(opened: Notebook, asked: Asked): { notebook: Notebook; transaction?: string } {
  const { narrow, guard } = asked;
  if (!guard && !narrow?.trim()) return { notebook: opened, transaction: asked.transaction };
  const index = chosen(opened.document, asked);
  const transaction = opened.document.transactions[index].name;
  if (narrow?.trim() && !mayNarrow(transaction, guard))
    throw fault('locked', `The owner of ${opened.source.name} does not let others narrow ${transaction}.`);
  const notebook = narrow ? narrowed(opened, index, narrow) : opened;
  if (!guard) return { notebook, transaction };
  const shown = (each: Diagnostic): Diagnostic => guardedDiagnostic(opened, guard, locate(notebook.source, each));
  return { notebook: { ...notebook, source: { ...notebook.source, shown } }, transaction };
}
