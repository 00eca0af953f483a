// Making a transaction one that maintains its file.
import { html, nothing } from 'lit';
import { listed, MAINTENANCE_KINDS, type MaintenanceKind, nameKey, type Path } from '../../core/index.ts';
import { removed } from '../cells/cell.ts';
import { checkbox, type Choice, select } from '../controls/form.ts';
import { type DraftTransaction, isTrue, valueAt } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { whyNot } from '../profiles/allowed.ts';
import { type Session } from '../session/session.ts';
import type { ChangedFile } from '../user-files/changes.ts';

export const KIND_WORDS: Readonly<Record<MaintenanceKind, { readonly does: string; readonly title: string }>> = {
  add: { does: 'adds records', title: 'Add records' },
  'update-single': { does: 'updates records in a form', title: 'Update records in a form' },
  'update-multiple': { does: 'updates records in a grid', title: 'Update records in a grid' },
  delete: { does: 'deletes records', title: 'Delete records' },
};

/** A key to remove, and what to call it if it is worth a word. */
type Unused = readonly [at: Path, words?: string];

/** The keys that only a report has, with what to call them. */
const REPORT_KEYS: Readonly<Record<string, string>> = {
  tabular: 'the table',
  letter: 'the letter',
  chart: 'the chart',
  layout: 'the layout',
  burst: 'the bursting',
  destination: 'the destination',
};

export function kindOf({ keys }: DraftTransaction): MaintenanceKind | undefined {
  return MAINTENANCE_KINDS.find((kind) => kind === keys.maintenance?.toLowerCase());
}

/** Whether a kind of cell has a use in this transaction. */
export function appliesTo(transaction: DraftTransaction, cell: string): boolean {
  const kind = kindOf(transaction);
  if (cell === 'selection') return kind !== 'add';
  return !kind || !(cell === 'sql' || Object.hasOwn(REPORT_KEYS, cell));
}

/** The primary file, if it is of a sort that can be changed. */
export function changedBy({ draft }: Session, { keys }: DraftTransaction): ChangedFile | undefined {
  const { userFile, shared, log } =
    draft.files.find(({ name }) => nameKey(name) === nameKey(keys.file ?? ''))?.keys ?? {};
  return (userFile ?? shared) === undefined || isTrue(log) ? undefined : { userFile, shared };
}

/** No kind makes it a report. What the new kind has no use for goes, with an Undo. */
export function setKind(session: Session, { path, rows }: DraftTransaction, kind?: MaintenanceKind): void {
  const ofRows = (key: string, goes: unknown, words: string): Unused[] =>
    goes ? rows.map((row) => [[...row.path, key], words]) : [];
  const own = (goes: unknown, keys: readonly string[], words?: string): Unused[] =>
    goes ? [[[...path, ...keys], words]] : [];
  const unused = [
    ...Object.entries(REPORT_KEYS).flatMap(([key, words]) => own(kind, [key], words)),
    ...own(kind, ['type']),
    ...own(kind, ['level']),
    ...own(kind, ['options', 'flatten'], 'the flattening'),
    ...own(kind === 'add', ['selection'], 'the selection'),
    ...own(kind === 'add', ['options', 'limit'], 'the limit'),
    ...own(!kind, ['log']),
    ...ofRows('functions', kind, 'the totals'),
    ...ofRows('required', !kind || kind === 'delete', 'what was required'),
    ...ofRows('copyForward', kind !== 'add', 'what was copied forward'),
    ...ofRows('displayOnly', !kind, 'what was display only'),
  ].filter(([at]) => valueAt(session.draft.tree, at) !== undefined);
  session.edit('the kind of transaction', [
    set([...path, 'maintenance'], kind),
    ...unused.map(([at]) => set(at, undefined)),
  ]);
  const lost = new Set(unused.flatMap(([, words]) => words ?? []));
  if (lost.size) removed(session, listed([...lost], 'and'));
}

/** The verb of a transaction's heading. It is a choice only where the file could be maintained. */
export function kindChoice(session: Session, transaction: DraftTransaction): unknown {
  const [{ keys, path }, kind] = [transaction, kindOf(transaction)];
  const isOffered = changedBy(session, transaction) && !whyNot(session, transaction, 'maintenance');
  if (keys.maintenance === undefined && !isOffered) return undefined;
  const choices: Choice[] = [['', 'prints'], ...MAINTENANCE_KINDS.map((each): Choice => [each, KIND_WORDS[each].does])];
  const choose = (value: string): void =>
    setKind(
      session,
      transaction,
      MAINTENANCE_KINDS.find((each) => each === value),
    );
  const log = (on: boolean): void => session.edit('the log', [set([...path, 'log'], on ? 'true' : undefined)]);
  return html`<label>and ${select('Kind of transaction', kind ?? keys.maintenance, choices, choose)}</label>
    ${kind ? checkbox('with a log', isTrue(keys.log), log) : nothing}`;
}
