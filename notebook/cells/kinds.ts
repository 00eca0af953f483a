import { type Diagnostic } from '../../core/index.ts';
import { bursts, isOfSending, keepsInUserFile, sends } from '../burst/keys.ts';
import { type DraftTransaction, entryOf, isTrue } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

/** A transaction's cells, in their usual order. The report always follows them. */
export const CELL_KINDS = {
  note: 'Note',
  sql: 'SQL',
  joins: 'Links and lookups',
  worksheet: 'Worksheet',
  inputs: 'Inputs',
  selection: 'Selection',
  calculation: 'Calculation',
  logic: 'Logic',
  tabular: 'Table',
  letter: 'Letter',
  chart: 'Chart',
  layout: 'Layout',
  exits: 'Exits',
  burst: 'Burst and send',
  destination: 'Destination',
  options: 'Options',
} as const;

export type CellKind = keyof typeof CELL_KINDS;

const USUAL = Object.keys(CELL_KINDS) as CellKind[];

export function sectionId(name: string): string {
  return `transaction:${encodeURIComponent(name)}`;
}

export function cellId({ name }: Pick<DraftTransaction, 'name'>, kind: CellKind | 'report'): string {
  return `${sectionId(name)}/${kind}`;
}

export function fileCellId(name: string): string {
  return `file:${encodeURIComponent(name)}`;
}

/** These cells come and go with the report type. */
export function followsType(kind: CellKind): boolean {
  return kind === 'tabular' || kind === 'letter';
}

export function hasContent(transaction: DraftTransaction, kind: CellKind): boolean {
  const { keys, joins, rows, options, type, exits, layout, chart } = transaction;
  if (followsType(kind)) return type === kind;
  if (kind === 'layout' || kind === 'chart') return { layout, chart }[kind] !== undefined;
  if (kind === 'destination') return keepsInUserFile(transaction);
  if (kind === 'burst') return bursts(transaction) || sends(transaction);
  if (kind === 'exits') return exits.length > 0;
  if (kind === 'worksheet') return true;
  if (kind === 'joins') return joins.length > 0;
  if (kind === 'inputs') return rows.some((row) => isTrue(row.keys.input));
  return kind === 'options' ? Object.keys(options).length > 0 || keys.title !== undefined : keys[kind] !== undefined;
}

function withKind(kinds: readonly CellKind[], kind: CellKind): CellKind[] {
  if (kinds.includes(kind)) return [...kinds];
  return kinds.toSpliced(kinds.findLastIndex((each) => USUAL.indexOf(each) < USUAL.indexOf(kind)) + 1, 0, kind);
}

/** The cells that show: those that were added, and any that has something in it. */
export function kindsOf(session: Session, transaction: DraftTransaction): CellKind[] {
  const added = (entryOf(session.arrangement.cells, transaction.name) ?? []).filter((kind): kind is CellKind =>
    Object.hasOwn(CELL_KINDS, kind),
  );
  const kinds = USUAL.filter((kind) => hasContent(transaction, kind)).reduce(withKind, added);
  return kinds.filter((kind) => !followsType(kind) || kind === transaction.type);
}

export function addKind(session: Session, transaction: DraftTransaction, kind: CellKind): void {
  session.arrange('cells', transaction.name, withKind(kindsOf(session, transaction), kind));
}

/** The cell in which a diagnostic can be mended, unless only the source has its place. */
export function cellOf(session: Session, { path = [], code }: Diagnostic): string | undefined {
  if (code === 'unknown-key' || code === 'not-available' || code === 'wrong-type') return undefined;
  if (path[0] === 'files' && path.length > 1) return fileCellId(String(path[1]));
  const transaction =
    path[0] === 'transactions' && path.length > 1 ? session.draft.transactions.at(Number(path[1])) : undefined;
  const key = isOfSending(path) ? 'burst' : String(path[2]);
  const kind = key === 'link' || key === 'lookups' ? 'joins' : key === 'level' ? 'worksheet' : key;
  return (
    transaction &&
    cellId(transaction, Object.hasOwn(CELL_KINDS, kind) && !code.endsWith('-input') ? (kind as CellKind) : 'report')
  );
}
