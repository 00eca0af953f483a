// Locked lines are compared as syntax trees: the same characters can mean more once others follow them.
import { type Diagnostic, error, FanfoldError, fault } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { parseSelection } from '../language/parse-editors.ts';
import { type Syntax } from '../language/syntax.ts';
import { type Lock } from './schema.ts';

export function selectionLines(selection = ''): string[] {
  return selection.trim() ? selection.trimEnd().split('\n') : [];
}

function conjuncts(syntax: Syntax): Syntax[] {
  return syntax.node === 'and' ? syntax.parts.flatMap(conjuncts) : [syntax];
}

/** What a record must meet, each without its place in the text. Undefined if the text is no selection. */
function conditionsOf(text: string): string[] | undefined {
  const { statements, diagnostics } = parseSelection(text);
  if (diagnostics.length) return undefined;
  const withoutPlace = (key: string, value: unknown): unknown => (key === 'span' ? undefined : value);
  return statements.flatMap(conjuncts).map((each) => JSON.stringify(each, withoutPlace));
}

/** Why a selection does not keep its lock. */
function breachOf(lock: Lock, selection = ''): string | undefined {
  const [locked, lines] = [selectionLines(lock.selection), selectionLines(selection)];
  const these = `${counted(locked.length, 'locked line')} of ${lock.transaction}`;
  if (lock.whole && lines.length !== locked.length) return `The whole selection of ${lock.transaction} is locked.`;
  if (locked.some((line, i) => line.trimEnd() !== lines.at(i)?.trimEnd()))
    return `The selection must start with the ${these}.`;
  const [needed = [], given] = [conditionsOf(lock.selection), conditionsOf(selection)];
  if (needed.every((condition, i) => condition === given?.[i])) return undefined;
  return parseSelection(lock.selection).statements.at(0)?.node === 'or' && !/^\s*\(/.test(lock.selection)
    ? `Nothing can follow the ${these}, since their OR stands outside parentheses.`
    : `After the ${these}, write AND and a complete condition, with any OR in parentheses.`;
}

/** An error for each lock whose transaction is gone, or no longer selects by its locked lines. */
export function brokenLocks({ transactions }: NotebookDocument, locks: readonly Lock[]): Diagnostic[] {
  return locks.flatMap((lock) => {
    const index = transactions.findIndex(({ name }) => name === lock.transaction);
    if (index < 0)
      return error('locked', `${lock.transaction} is locked, so it cannot be renamed or deleted.`, {
        path: ['transactions'],
      });
    const breach = breachOf(lock, transactions[index].selection);
    return breach ? error('locked', breach, { path: ['transactions', index, 'selection'] }) : [];
  });
}

/** Locks the first `lines` of a transaction's selection. */
export function makeLock(document: NotebookDocument, index: number, lines: number | 'all', exits: boolean): Lock {
  const { name, selection } = document.transactions[index];
  const [all, path] = [selectionLines(selection), ['transactions', index, 'selection']];
  if (lines !== 'all' && lines > all.length)
    throw fault('bad-lock', `The selection of ${name} has only ${counted(all.length, 'line')}.`, { path });
  const locked = lines === 'all' ? all : all.slice(0, lines);
  const lock = { transaction: name, selection: locked.join('\n'), whole: lines === 'all', exits };
  const first = `The first ${counted(locked.length, 'line')} of ${name} cannot be locked alone`;
  if (!conditionsOf(lock.selection)) throw fault('bad-lock', `${first}: the condition is not complete.`, { path });
  if (brokenLocks(document, [lock]).length)
    throw new FanfoldError([
      error('bad-lock', `${first}: the rest must follow with AND, and each OR must stand in parentheses.`, { path }),
    ]);
  return lock;
}
