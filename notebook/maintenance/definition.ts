// Making a transaction one that maintains its file.
import { html, nothing } from 'lit';
import { listed, MAINTENANCE_KINDS, type MaintenanceKind, nameKey } from '../../core/index.ts';
import { removed } from '../cells/cell.ts';
import { checkbox, type Choice, select } from '../controls/form.ts';
import { type DraftTransaction, isTrue, mapping } from '../document/draft.ts';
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

/** The keys that only a report has, with what to call them. */
const REPORT_KEYS: Readonly<Record<string, string>> = {
  tabular: 'the table',
  letter: 'the letter',
  chart: 'the chart',
  layout: 'the layout',
  destination: 'the destination',
};

export function kindOf({ keys }: DraftTransaction): MaintenanceKind | undefined {
  return MAINTENANCE_KINDS.find((kind) => kind === keys.maintenance?.toLowerCase());
}

/** Whether a kind of cell has a use in this transaction. */
export function appliesTo(transaction: DraftTransaction, cell: string): boolean {
  return !kindOf(transaction) || !(cell === 'sql' || Object.hasOwn(REPORT_KEYS, cell));
}

/** The primary file, if it is of a sort that can be changed. */
export function changedBy({ draft }: Session, { keys }: DraftTransaction): ChangedFile | undefined {
  const { userFile, shared, log } =
    draft.files.find(({ name }) => nameKey(name) === nameKey(keys.file ?? ''))?.keys ?? {};
  return (userFile ?? shared) === undefined || isTrue(log) ? undefined : { userFile, shared };
}

/** No kind makes it a report. What the other sort of transaction has no use for goes, with an Undo. */
export function setKind(session: Session, transaction: DraftTransaction, kind?: MaintenanceKind): void {
  const [{ path, rows }, parts] = [transaction, mapping(transaction.tree)];
  const keys = kind ? ['type', 'level', ...Object.keys(REPORT_KEYS)] : ['log'];
  const rowKeys = kind
    ? ['functions', ...(kind === 'add' ? [] : ['copyForward'])]
    : ['required', 'copyForward', 'displayOnly'];
  const lost = [
    ...keys.filter((key) => parts[key] !== undefined).flatMap((key) => REPORT_KEYS[key] ?? []),
    ...(kind && rows.some(({ functions }) => functions) ? ['the totals'] : []),
  ];
  session.edit('the kind of transaction', [
    set([...path, 'maintenance'], kind),
    ...keys.map((key) => set([...path, key], undefined)),
    ...rows.flatMap((row) => rowKeys.map((key) => set([...row.path, key], undefined))),
  ]);
  if (lost.length) removed(session, listed(lost, 'and'));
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
