import { counted, grouped, isError } from '../../core/index.ts';
import { cellElement, drawn, reveal } from '../cells/cell.ts';
import { cellId, type CellKind } from '../cells/kinds.ts';
import { duplicateTransaction, openCell, removeTransaction, setReportType } from '../cells/transaction.ts';
import { openChanges } from '../changes/change-dialog.ts';
import { attempt } from '../controls/local-files.ts';
import { openMenu } from '../controls/menu.ts';
import { hasServer } from '../controls/page-server.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { EDITORS } from '../document/uses.ts';
import { jobEntries } from '../jobs/entries.ts';
import { versions } from '../libraries/bar.ts';
import { publish } from '../libraries/publish-dialog.ts';
import { type Entry } from '../libraries/shapes.ts';
import { lockDialog } from '../locks/lock-dialog.ts';
import { maintenanceCommands } from '../maintenance/commands.ts';
import { appliesTo } from '../maintenance/definition.ts';
import { addTransactionMenu, bundle, keep, pickData, step } from '../pages/actions.ts';
import { showVersions } from '../pages/versions-dialog.ts';
import { turnedDown } from '../profiles/allowed.ts';
import { editTextCopy } from '../report/output-choices.ts';
import { openService } from '../data-services/service-dialog.ts';
import { copyAsCurl, download, downloadProgram, printReport } from '../report/outputs.ts';
import { type ReportPages } from '../report/pages.ts';
import { goToProblem } from '../report/report.ts';
import { exportNotebook } from '../session/export.ts';
import { type Session } from '../session/session.ts';
import { isTeam, me } from '../team/me.ts';
import { destinationOf } from '../user-files/destination-cell.ts';
import { addUserFile } from '../user-files/picker.ts';
import { writeDialog } from '../user-files/write-dialog.ts';
import { editArithmetic } from '../worksheet/arithmetic-dialog.ts';
import { showInfo } from '../worksheet/info-dialog.ts';
import { fieldMenu } from '../worksheet/menus.ts';
import { newUserField } from '../worksheet/user-field-dialog.ts';
import { WORKSHEET_COMMANDS } from '../worksheet/worksheet-cell.ts';
import { stepsOf } from './checklist.ts';
import { showPreferences } from './preferences-dialog.ts';
import { showTechnical } from './technical.ts';
import { showHelp, type Topic } from './topics.ts';

export interface Command {
  readonly title: string;
  /** The original's names for it. Its abbreviation is the part in capitals: `SEQuence`. */
  readonly names: readonly string[];
  readonly run: () => unknown;
}

/** What commands can ask of the page. */
export interface Surroundings {
  readonly session: Session;
  /** The kind of cell that had the focus when the command was called. */
  readonly place?: string;
  readonly showGuide: (part: 'checklist' | 'notepad') => void;
}

function command(title: string, names: string, run: () => unknown): Command {
  return { title, names: names.split(' ').filter(Boolean), run };
}

const SERVER_COMMANDS = [
  command('List the libraries, with their applications', 'APPLICation', () => (location.hash = '#/libraries')),
  command('List the jobs and their past runs', '', () => (location.hash = '#/jobs/runs')),
  command('List the schedules', '', () => (location.hash = '#/jobs/schedules')),
  command('Open the inbox', 'CONNect', () => (location.hash = '#/jobs/inbox')),
  command('Help on jobs', '', () => showHelp('jobs')),
  command('Help on schedules', '', () => showHelp('schedules')),
];

function keepingCommands(session: Session): Command[] {
  const { link } = session;
  const lock = (entry: Entry): Promise<void> =>
    attempt('show the locks', async () => (await lockDialog(entry.library, entry.name)) && link?.refresh());
  const lockable = link?.entry?.may.own && link.entry.version ? [link.entry] : [];
  if (link)
    return [
      ...lockable.map((entry) => command('Lock selections or exits', 'LOCk', () => lock(entry))),
      command('Keep a draft in the library', 'Keep', () => keep(session)),
      command('Save a version in the library', 'SAve', () => keep(session, 'version')),
      command('Restore an earlier version', 'REFresh', () => versions(session, link)),
    ];
  return [
    command('Keep a version', 'Keep SAve', () => keep(session)),
    command('Restore an earlier version', 'REFresh', () => showVersions(session)),
    ...(hasServer() ? [command('Publish to a library', '', () => publish(session.title, session.content))] : []),
  ];
}

async function check(session: Session): Promise<void> {
  await session.runner.settled();
  const { diagnostics } = session.runner;
  const first = diagnostics.find(isError) ?? diagnostics.at(0);
  toast(first ? `${counted(diagnostics.length, 'problem')}. ${first.message}` : 'No errors and no warnings.');
  if (first) await goToProblem(session, first);
}

async function count({ runner }: Session, { index }: DraftTransaction): Promise<void> {
  await runner.settled();
  const selected = runner.outcomes[index]?.selected;
  toast(
    selected
      ? `The selection finds ${grouped(selected.count)} of ${counted(selected.of, 'record')}.`
      : 'The records cannot be counted until the errors are mended.',
  );
}

function focusType({ index }: DraftTransaction): void {
  const head = document.querySelectorAll('.transaction-head').item(index);
  const choice = (label: string): HTMLElement | null => head.querySelector(`[aria-label="${label}"]`);
  (choice('Report type') ?? choice('Kind of transaction'))?.focus();
}

function transactionCommands({ session, place }: Surroundings, transaction: DraftTransaction): Command[] {
  const { index, name } = transaction;
  const open = (kind: CellKind, then?: 'complete' | 'search') => (): Promise<void> =>
    openCell(session, transaction, kind, then);
  const asType = (type: 'tabular' | 'letter') => (): Promise<void> => {
    if (!appliesTo(transaction, type)) return openCell(session, transaction, type);
    if (transaction.type !== type && turnedDown(session, transaction, type)) return Promise.resolve();
    if (transaction.type !== type) setReportType(session, transaction, type);
    return reveal(session, cellId(transaction, type));
  };
  const editor = EDITORS.find((each) => each === place) ?? 'selection';
  const menuAtWorksheet = async (label: string, entries: Parameters<typeof openMenu>[2]): Promise<void> => {
    await open('worksheet')();
    openMenu(document.activeElement ?? document.body, label, entries);
  };
  const infos = session.fields(transaction).outline.map((field) => ({
    label: field.written,
    act: () => showInfo(session, { ...field, transaction: index }),
  }));
  const turn = (to: (page: number) => number) => async (): Promise<void> => {
    await reveal(session, cellId(transaction, 'report'));
    const pages = cellElement(cellId(transaction, 'report'))?.querySelector<ReportPages>('ff-pages');
    pages?.goTo(to(pages.page));
  };
  const worksheet = (title: string, names: string, key: keyof typeof WORKSHEET_COMMANDS): Command =>
    command(title, names, () => WORKSHEET_COMMANDS[key](session, transaction));
  return [
    command(
      'Run the report again',
      'RUn EXEcute',
      async () => (await session.runner.refresh(true), reveal(session, cellId(transaction, 'report'))),
    ),
    command('Count the selected records', 'COUnt', () => count(session, transaction)),
    command('Go to the worksheet', 'Worksheet MODIfy', open('worksheet')),
    command('Select records', 'SELection', open('selection')),
    command('Calculate', 'CALculation', open('calculation')),
    command('Write conditions', 'LOGics', open('logic')),
    command('Link or look up a file', 'INClude', open('joins')),
    command('Define inputs', '', open('inputs')),
    command('Change the options', 'Options', open('options')),
    command('Change the processing sequence, or flatten repeating fields', '', open('options')),
    command('Choose the report type: list, vertical list, table or letters', 'MODES', () => focusType(transaction)),
    command('Make a table of totals', 'TABUlar', asType('tabular')),
    command('Write a form letter', 'LETter', asType('letter')),
    command('Design the layout', 'LAYout', open('layout')),
    command(
      session.testing.has(transaction) ? 'End the test on dummy data' : 'Test the layout on dummy data',
      'TESt',
      () => session.testing.set(transaction, !session.testing.has(transaction)),
    ),
    command('Draw a chart', '', open('chart')),
    command('Choose the paper, its orientation and its margins', 'SETtings', open('options')),
    command('Call user exits', 'USERExit', open('exits')),
    command('Burst the report into documents, or name where a job sends it', '', open('burst')),
    command('Keep the result in a user file: set the destination', '', open('destination')),
    ...(destinationOf(transaction).userFile
      ? [command('Write to the destination', '', () => writeDialog(session, transaction))]
      : []),
    command('Do interfield arithmetic', 'IA', () => editArithmetic(session, index)),
    command('Write a note on the transaction', '', open('note')),
    command('Show what may come next', 'CONTinue', open(editor, 'complete')),
    command('Find and replace', 'SCan CHAnge', open(editor, 'search')),
    command('Add a field to the worksheet', 'FIElds', () =>
      menuAtWorksheet('Add a field', fieldMenu(session, transaction)),
    ),
    command('Define a user field', '', () => newUserField(session, index)),
    command("Show a field's attributes, values and uses", 'INfo', () => menuAtWorksheet('Info on a field', infos)),
    worksheet('Add all fields to the worksheet', 'ALl', 'ALL'),
    worksheet('Number all fields', 'SEQuence', 'SEQUENCE'),
    worksheet('Clear the numbers', 'NOSequence', 'NOSEQUENCE'),
    worksheet('Remove unused rows', 'RELease', 'RELEASE'),
    command('Download the PDF', '', () => download(session, transaction, 'pdf')),
    command('Download the text', '', () => download(session, transaction, 'text')),
    command('Download the CSV', '', () => download(session, transaction, 'csv')),
    command('Download the Excel workbook', '', () => download(session, transaction, 'xlsx')),
    command('Edit a copy of the text', 'EDITOr', () => editTextCopy(session, transaction)),
    command('Download as a TypeScript program', 'GEnerate PROTotype', () => downloadProgram(session, transaction)),
    command('Change the data for this output', '', () => openChanges(session, transaction)),
    command('Print the report', 'PRInt', () => printReport(session, transaction)),
    ...jobEntries(session, transaction).flatMap(({ label, disabled, act }) =>
      disabled ? [] : command(label.replace('…', ''), '', act),
    ),
    command('Show the data service', 'RPC', () => openService(session, transaction)),
    command('Copy as curl', '', () => copyAsCurl(session, transaction)),
    command(
      'Go to the first page',
      'TOp --',
      turn(() => 0),
    ),
    command(
      'Go to the last page',
      'BOttom ++',
      turn(() => Infinity),
    ),
    command(
      'Go to the next page',
      'FOrward +',
      turn((page) => page + 1),
    ),
    command(
      'Go to the previous page',
      'BAckward -',
      turn((page) => page - 1),
    ),
    command(`Copy the transaction ${name}`, 'COpy', () => duplicateTransaction(session, transaction)),
    command(`Remove the transaction ${name}`, 'DElete', () => removeTransaction(session, transaction)),
  ];
}

export function commandsFor(surroundings: Surroundings): Command[] {
  const { session, place, showGuide } = surroundings;
  const { transaction, draft, broken } = session;
  const inCells = (each: Command): Command => ({
    ...each,
    run: async () => (session.showSource(false), await drawn(), each.run()),
  });
  const jumps =
    draft.transactions.length > 1
      ? draft.transactions.map((each) =>
          command(`Go to the transaction ${each.name}`, '', () => openCell(session, each, 'worksheet')),
        )
      : [];
  const next = (): unknown =>
    stepsOf(session)
      .find(({ state }) => state !== 'done')
      ?.go() ?? showGuide('checklist');
  const onCells = [
    ...(transaction ? transactionCommands(surroundings, transaction) : []),
    ...(transaction ? maintenanceCommands(session, transaction) : []),
    ...jumps,
    command('Add a data file', '', () => pickData(session)),
    command('Add a user file', '', () => addUserFile(session)),
    command('Add a transaction', 'ADd', () =>
      openMenu(document.activeElement ?? document.body, 'Add a transaction on', addTransactionMenu(session)),
    ),
    command('Take the next step', 'NExt', next),
  ];
  return [
    ...(broken ? [] : onCells.map(inCells)),
    command('Check for errors', 'CHeck', () => check(session)),
    command('Show the checklist', 'CHECKList CHLST', () => showGuide('checklist')),
    command('Open the notepad', 'NOTepad', () => showGuide('notepad')),
    ...keepingCommands(session),
    command('Undo', '', () => step(session, 'undo')),
    command('Redo', '', () => step(session, 'redo')),
    command(session.inSource ? 'Show the cells' : 'Edit the YAML source', '', () =>
      session.showSource(!session.inSource),
    ),
    command('Export the notebook', '', () => exportNotebook(session.title, session.content)),
    command('Export the notebook with its data', '', () => bundle(session)),
    command('Preferences: light or dark, dates, numbers, paper', 'PROFile', showPreferences),
    command('Help', 'Help', () => showHelp((place as Topic | undefined) ?? 'keys')),
    command('Help on changing data', '', () => showHelp('changes')),
    command('Help on user files', '', () => showHelp('userFiles')),
    command('Help on maintenance', '', () => showHelp('maintenance')),
    command('Keyboard shortcuts', 'COMmands', () => showHelp('keys')),
    command('Technical information', 'TEch', () => showTechnical(session)),
    command('List the user files', 'USERFile FILEs RETrieve', () => (location.hash = '#/user-files')),
    ...(hasServer() ? SERVER_COMMANDS : []),
    ...(hasServer() && (!isTeam() || me()?.user.administrator)
      ? [command('Go to the administration', 'MAINTAin', () => (location.hash = '#/admin'))]
      : []),
    command('List the notebooks', 'MEnu TRansaction EXIt', () => (location.hash = '#/')),
  ];
}

/** The commands that a text could mean, the likeliest first. */
export function matching(commands: readonly Command[], text: string): Command[] {
  const typed = text.trim().toUpperCase();
  const parts = typed.match(/[\p{L}\p{N}]+/gu);
  const rank = ({ title, names }: Command): number => {
    const shortest = (name: string): number => name.replace(/[a-z]+$/, '').length;
    if (names.some((name) => name.toUpperCase().startsWith(typed) && typed.length >= shortest(name))) return 0;
    const words = title.toUpperCase().split(/\W+/);
    if (parts?.every((part) => words.some((word) => word.startsWith(part)))) return 1;
    return names.some((name) => name.toUpperCase().startsWith(typed)) ? 2 : 3;
  };
  return typed ? commands.filter((each) => rank(each) < 3).sort((a, b) => rank(a) - rank(b)) : [...commands];
}
