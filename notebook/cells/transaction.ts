import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { type Destination, type Mode, nameKey } from '../../core/index.ts';
import { burstCell } from '../burst/burst-cell.ts';
import { removeDestination, sends } from '../burst/keys.ts';
import { type Choice, select, textInput } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { freeName } from '../document/additions.ts';
import { type DraftTransaction, entryOf, mapping, valueAt } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import { readersOf, renameTransaction } from '../document/readers.ts';
import { removeRows } from '../document/worksheet.ts';
import { chartCell } from '../charts/chart-cell.ts';
import { layoutCell } from '../designer/layout-cell.ts';
import { exitsCell } from '../exits/exits-cell.ts';
import { startLetter } from '../letters/draft-letter.ts';
import { letterCell } from '../letters/letter-cell.ts';
import { appliesTo, kindChoice, kindOf } from '../maintenance/definition.ts';
import { moveTyped } from '../maintenance/shelves.ts';
import { addTransactionOn } from '../pages/actions.ts';
import '../report/report.ts';
import { turnedDown, whyNot } from '../profiles/allowed.ts';
import { transactionNamed } from '../session/chain.ts';
import { type Session } from '../session/session.ts';
import { tabularCell } from '../tabular/tabular-cell.ts';
import { me } from '../team/me.ts';
import { destinationCell } from '../user-files/destination-cell.ts';
import { worksheetCell } from '../worksheet/worksheet-cell.ts';
import { cell, type CellParts, drawn, foldButton, moveEntries, removed, reveal } from './cell.ts';
import { editorCell } from './editor.ts';
import { inputRows, inputsCell } from './inputs.ts';
import { joinsCell } from './joins.ts';
import { addKind, CELL_KINDS, cellId, type CellKind, followsType, hasContent, kindsOf, sectionId } from './kinds.ts';
import { noteCell } from './note.ts';
import { optionsCell } from './options.ts';
import { chosenSource, sourceChoices } from './source-choices.ts';
import { needsSql, readsDatabase, sqlCell } from './sql.ts';

function partsOf(session: Session, transaction: DraftTransaction, kind: CellKind): CellParts {
  if (kind === 'note') return noteCell(session, transaction.path);
  if (kind === 'selection' || kind === 'calculation' || kind === 'logic') return editorCell(session, transaction, kind);
  return {
    sql: sqlCell,
    joins: joinsCell,
    worksheet: worksheetCell,
    inputs: inputsCell,
    tabular: tabularCell,
    letter: letterCell,
    layout: layoutCell,
    chart: chartCell,
    exits: exitsCell,
    burst: burstCell,
    destination: destinationCell,
    options: optionsCell,
  }[kind](session, transaction);
}

function emptying(transaction: DraftTransaction, kind: CellKind): Edit[] {
  if (kind === 'inputs') return removeRows(transaction, inputRows(transaction));
  if (kind === 'destination') return removeDestination(transaction, 'userFile');
  if (kind === 'burst' && sends(transaction))
    return [set([...transaction.path, kind], undefined), ...removeDestination(transaction, 'named')];
  const keys = kind === 'joins' ? ['link', 'lookups'] : kind === 'options' ? ['options', 'title'] : [kind];
  if (followsType(kind)) keys.push('type');
  return keys.map((key) => set([...transaction.path, key], undefined));
}

const CELL_MODES: Readonly<Partial<Record<CellKind, Mode | Destination>>> = {
  sql: 'sql',
  joins: 'links',
  calculation: 'calculation',
  logic: 'logic',
  exits: 'exits',
  destination: 'userFile',
};

/** Shows one of a transaction's cells, adding it if need be. */
export function openCell(
  session: Session,
  transaction: DraftTransaction,
  kind: CellKind,
  then?: 'complete' | 'search',
): Promise<void> {
  if (!hasContent(transaction, kind) && turnedDown(session, transaction, CELL_MODES[kind])) return Promise.resolve();
  if (!hasContent(transaction, kind) && !appliesTo(transaction, kind))
    return Promise.resolve(toast(`A maintenance transaction has no ${CELL_KINDS[kind].toLowerCase()}.`));
  addKind(session, transaction, kind);
  return reveal(session, cellId(transaction, kind), then);
}

function ownCell(
  session: Session,
  transaction: DraftTransaction,
  kinds: readonly CellKind[],
  kind: CellKind,
): TemplateResult {
  const parts = partsOf(session, transaction, kind);
  const [at, others, what] = [
    kinds.indexOf(kind),
    kinds.filter((each) => each !== kind),
    kind === 'burst' ? 'the bursting and sending' : `the ${CELL_KINDS[kind].toLowerCase()}`,
  ];
  const remove = (): void => {
    const before = session.content;
    session.edit(`removing ${what}`, emptying(transaction, kind));
    session.arrange('cells', transaction.name, others);
    if (session.content !== before) removed(session, what);
  };
  return cell(session, {
    ...parts,
    id: cellId(transaction, kind),
    mover: (step) =>
      kinds[at + step]
        ? () => session.arrange('cells', transaction.name, others.toSpliced(at + step, 0, kind))
        : undefined,
    menu: [...(parts.menu ?? []), ...(kind === 'worksheet' ? [] : [{ label: `Remove ${what}`, act: remove }])],
  });
}

function rename(session: Session, transaction: DraftTransaction, typed: string): void {
  const name = typed.trim();
  const taken = session.draft.transactions.some((each) => each !== transaction && nameKey(each.name) === nameKey(name));
  if (!name || taken)
    return toast(taken ? `There is already a transaction named ${name}.` : 'A transaction needs a name.');
  const { draft } = session;
  if (readersOf(draft, transaction).length && draft.files.some((file) => nameKey(file.name) === nameKey(name)))
    return toast(`A file is named ${name}, so the transactions that read this one would read the file instead.`);
  if (kindOf(transaction)) void moveTyped(session, transaction, name);
  session.arrange('cells', name, kindsOf(session, transaction));
  const { inputs, below, folded } = session.arrangement;
  session.arrange('inputs', name, entryOf(inputs, transaction.name) ?? {});
  session.arrange('below', name, entryOf(below, transaction.name) ?? false);
  for (const part of ['', ...[...kindsOf(session, transaction), 'report'].map((kind) => `/${kind}`)])
    session.arrange('folded', sectionId(name) + part, folded?.[sectionId(transaction.name) + part] ?? false);
  session.edit(
    `renaming ${transaction.name}`,
    renameTransaction(draft, (each) => session.fields(each), transaction, name),
  );
}

export function duplicateTransaction(session: Session, { path, index, name }: DraftTransaction): void {
  const { tree, transactions } = session.draft;
  const value = {
    ...mapping(valueAt(tree, path)),
    name: freeName(
      name,
      transactions.map((each) => each.name),
    ),
  };
  session.edit(`copying ${name}`, [{ op: 'insert', path: ['transactions', index + 1], value }]);
}

export function removeTransaction(session: Session, { path, name }: DraftTransaction): void {
  session.edit(`removing ${name}`, [set(path, undefined)]);
  removed(session, name);
}

/** Sections are drawn by their place, so the focus has to follow the one that moved. */
async function move(session: Session, { path, name }: DraftTransaction, to: number): Promise<void> {
  session.edit(`moving ${name}`, [{ op: 'move', path, to }]);
  await drawn();
  document.querySelectorAll<HTMLElement>('.transaction-head [aria-haspopup]').item(to).focus();
}

type ModeChoice = readonly [Mode, label: string];

const REPORT_TYPES: readonly ModeChoice[] = [
  ['list', 'a list'],
  ['vertical', 'a vertical list'],
  ['tabular', 'a table'],
  ['letter', 'letters'],
];

const LEVELS: readonly ModeChoice[] = [
  ['detail', 'every record'],
  ['summary', 'totals only'],
];

/** Those that the profile allows, and the one that is chosen. */
function offered(
  session: Session,
  transaction: DraftTransaction,
  all: readonly ModeChoice[],
  chosen: string,
): Choice[] {
  return all.filter(([mode]) => mode === chosen || !whyNot(session, transaction, mode));
}

/** Keeps a table's or a letter's definition, so that switching back loses nothing. */
export function setReportType(session: Session, transaction: DraftTransaction, type: string): void {
  const { path, tree } = transaction;
  const { tabular, letter } = mapping(tree);
  const implied = type === 'list' && !tabular && !letter;
  const forLetter =
    type === 'letter'
      ? [set([...path, 'level'], undefined), ...startLetter(session.draft, transaction, session.fields(transaction))]
      : [];
  session.edit('the type of report', [set([...path, 'type'], implied ? undefined : type), ...forLetter]);
}

function levelChoice(session: Session, transaction: DraftTransaction): unknown {
  const { path, keys, type } = transaction;
  if ((type === 'tabular' || type === 'letter') && !keys.level) return nothing;
  const levels = offered(session, transaction, LEVELS, keys.level ?? 'detail');
  const change = (value: string): void =>
    session.edit('the level', [set([...path, 'level'], value === 'detail' ? undefined : value)]);
  return html`<label>with ${select('Level', keys.level ?? 'detail', levels, change)}</label>`;
}

function heading(session: Session, transaction: DraftTransaction, id: string): TemplateResult {
  const { name, path, keys, index } = transaction;
  const files = sourceChoices(session.draft, transaction);
  const file = chosenSource(files, keys.file);
  const publish = async (): Promise<void> =>
    (await import('../shared-files/publish-dialog.ts')).publishSuperfile(session, transaction);
  const entries = (): MenuEntry[] => [
    ...moveEntries((step) =>
      session.draft.transactions[index + step] ? () => void move(session, transaction, index + step) : undefined,
    ),
    '',
    { label: 'Make a copy', act: () => duplicateTransaction(session, transaction) },
    {
      label: 'Read it in a new transaction',
      disabled: transactionNamed(session.draft, name) !== transaction,
      act: () => addTransactionOn(session, name),
    },
    ...(me()?.user.administrator ? [{ label: 'Publish as a superfile…', act: publish }] : []),
    { label: 'Remove the transaction', act: () => removeTransaction(session, transaction) },
  ];
  const verb = kindChoice(session, transaction);
  const printed = html`<label
      >${verb ? nothing : 'and prints'}
      ${select('Report type', transaction.type, offered(session, transaction, REPORT_TYPES, transaction.type), (type) => setReportType(session, transaction, type))}</label
    >
    ${levelChoice(session, transaction)}`;
  return html`<div class="transaction-head">
    <h2>${foldButton(session, id, 'Transaction', `Transaction ${name}`)}</h2>
    <span class="name"
      >${textInput('Name of the transaction', name, (typed) => rename(session, transaction, typed), { whenDone: true })}</span
    >
    <label
      >reads
      ${select('Primary file', file, files, (value) => session.edit('the primary file', [set([...path, 'file'], value)]))}</label
    >
    ${verb ?? nothing} ${kindOf(transaction) ? nothing : printed}
    ${menuButton(`Actions for transaction ${name}`, entries)}
  </div>`;
}

export function transactionSection(session: Session, transaction: DraftTransaction): TemplateResult {
  const own = kindsOf(session, transaction).filter(
    (kind) => appliesTo(transaction, kind) || hasContent(transaction, kind),
  );
  const kinds = needsSql(session, transaction) && !own.includes('sql') ? ['sql' as const, ...own] : own;
  const id = sectionId(transaction.name);
  const absent = (Object.keys(CELL_KINDS) as CellKind[]).filter(
    (kind) => !kinds.includes(kind) && !followsType(kind) && (kind !== 'sql' || readsDatabase(session, transaction)),
  );
  const addable = absent.filter(
    (kind) => appliesTo(transaction, kind) && !whyNot(session, transaction, CELL_MODES[kind]),
  );
  const modes = [...absent.map((kind) => CELL_MODES[kind]), ...[...REPORT_TYPES, ...LEVELS].map(([mode]) => mode)];
  const withheld = whyNot(session, transaction, ...modes);
  const adder = (kind: CellKind): TemplateResult =>
    html`<button
      type="button"
      class="small dashed"
      aria-label="Add ${CELL_KINDS[kind].toLowerCase()}"
      @click=${() => openCell(session, transaction, kind)}
    >
      ${icon('plus')}${CELL_KINDS[kind]}
    </button>`;
  const body = (): TemplateResult =>
    html`<div class="transaction-body ${entryOf(session.arrangement.below, transaction.name) ? 'stacked' : ''}">
      <div class="cells" @focusin=${keep}>
        ${repeat(kinds, String, (kind) => ownCell(session, transaction, kinds, kind))}
        <div class="adders">${repeat(addable, String, adder)}</div>
        ${withheld ? html`<p class="not-allowed">${withheld}</p>` : nothing}
      </div>
      <ff-report .session=${session} .transaction=${transaction}></ff-report>
    </div>`;
  const activate = (): void => void (session.active = transaction.index);
  // These cells would vanish from under the user's hands with their last key.
  const keep = ({ target }: Event): void => {
    const kind = (['options', 'layout', 'burst'] as const).find((each) => (target as Element).closest(`.${each}-cell`));
    if (kind && !entryOf(session.arrangement.cells, transaction.name)?.includes(kind))
      addKind(session, transaction, kind);
  };
  return html`<section
    class="transaction"
    aria-label="Transaction ${transaction.name}"
    @focusin=${activate}
    @pointerdown=${activate}
  >
    ${heading(session, transaction, id)} ${session.arrangement.folded?.[id] ? nothing : body()}
  </section>`;
}
