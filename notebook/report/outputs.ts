import { html } from 'lit';
import { counted, type Diagnostic } from '../../core/index.ts';
import { FORMATS, type OutputFormat } from '../../layouts/index.ts';
import { openDialog } from '../controls/dialog.ts';
import { attempt, fileNameFor, saveAs } from '../controls/local-files.ts';
import { hasServer } from '../controls/page-server.ts';
import { toast } from '../controls/toast.ts';
import { type DraftFile, type DraftTransaction } from '../document/draft.ts';
import { engine } from '../engine/client.ts';
import { chainOf, inputValues } from '../session/chain.ts';
import { logoPaths } from '../session/logos.ts';
import { type Session } from '../session/session.ts';
import { curlCommand } from './curl.ts';
import { appliedChanges, outgoingReport } from './current.ts';
import { MOST_PRINTED, printDrawings } from './printing.ts';

const USUAL_SERVER = 'http://127.0.0.1:4132';

export function outputName(session: Session, { name, keys }: DraftTransaction, format: OutputFormat): string {
  const title = keys.title ?? (session.draft.transactions.length > 1 ? `${session.title} ${name}` : session.title);
  return `${fileNameFor(title)}.${FORMATS[format].extension}`;
}

/** The first of a file's warnings, and a way to the others. */
export function tellWarnings(warnings: readonly string[]): void {
  const list = html`<ul>
    ${warnings.map((message) => html`<li>${message}</li>`)}
  </ul>`;
  const act = (): unknown => openDialog({ title: 'Warnings about the file', body: () => list });
  if (warnings.length)
    toast(warnings[0], warnings.length > 1 ? { label: `Show all ${warnings.length}`, act } : undefined);
}

/** Tells those that are not shown under the report already. */
export function tellOwnWarnings(
  { runner }: Session,
  { index }: DraftTransaction,
  warnings: readonly Diagnostic[],
): void {
  const shown = [...runner.diagnostics, ...runner.inheritedBy(index)].map(({ message }) => message);
  tellWarnings(warnings.map(({ message }) => message).filter((message) => !shown.includes(message)));
}

export function download(
  session: Session,
  transaction: DraftTransaction,
  format: OutputFormat,
  formatted = false,
): Promise<void> {
  return attempt('make the file', async () => {
    const { id, count } = await outgoingReport(session, transaction);
    if (count > 50_000) toast(`Making the file of ${counted(count, 'record')}…`);
    const { blob, warnings } = await engine().download(id, format, formatted);
    saveAs(blob, outputName(session, transaction, format));
    tellOwnWarnings(session, transaction, warnings);
  });
}

export function downloadProgram({ runner, changes }: Session, { index, name }: DraftTransaction): Promise<void> {
  return attempt('write the program', async () => {
    await runner.settled();
    const program = await engine().program(index);
    saveAs(new Blob([program.text], { type: 'text/plain' }), program.name);
    const notes = program.warnings.slice(0, 1).map(({ message }) => message);
    if (changes.held(name).length) notes.push('The program does not have your data changes.');
    if (notes.length) toast(notes.join(' '));
  });
}

export function printReport(session: Session, transaction: DraftTransaction): Promise<void> {
  return attempt('print', async () => {
    const { id, pages, paper } = await outgoingReport(session, transaction);
    if (pages > MOST_PRINTED) {
      toast(`${counted(pages, 'page')} are too many for a browser to print. Print the PDF that is being made.`);
      return download(session, transaction, 'pdf');
    }
    await printDrawings(
      await Promise.all(Array.from({ length: pages }, (_, index) => engine().page(id, index))),
      paper,
    );
  });
}

/** This page's own server, if it came from one and not from a static host. */
function serverAddress(): string {
  return hasServer() ? location.origin : USUAL_SERVER;
}

function uploadsOf({ name, keys }: DraftFile): (readonly [name: string, path: string])[] {
  const data =
    (keys.csv ?? keys.connection ?? keys.shared ?? keys.userFile) === undefined
      ? (keys.path ?? `${name}.csv`)
      : undefined;
  const parts = [
    [name, data],
    [`${name}.copybook`, keys.copybook],
    [`${name}.ddm`, keys.ddm],
  ] as const;
  return parts.flatMap(([part, path]) => (path === undefined ? [] : [[part, path] as const]));
}

/** What a server must be sent to run a transaction. */
export function uploadsFor(session: Session, transaction: DraftTransaction): (readonly [name: string, path: string])[] {
  const used = [...chainOf(session.draft, transaction), transaction].flatMap((each) => session.fields(each).files);
  return session.draft.files.filter(({ name }) => used.includes(name)).flatMap(uploadsOf);
}

export function copyAsCurl(
  session: Session,
  transaction: DraftTransaction,
  format: OutputFormat = 'pdf',
  formatted = false,
): Promise<void> {
  return attempt('make the command', () => copyCommand(session, transaction, format, formatted));
}

async function copyCommand(
  session: Session,
  transaction: DraftTransaction,
  format: OutputFormat,
  formatted: boolean,
): Promise<void> {
  // The numbers of the changed records are those of the latest run.
  if (session.changes.held(transaction.name).length) await outgoingReport(session, transaction);
  const command = curlCommand({
    server: serverAddress(),
    notebook: session.content.text,
    transaction: transaction.name,
    inputs: inputValues(session, transaction),
    changes: appliedChanges(session, transaction),
    files: new Map(uploadsFor(session, transaction)),
    logos: logoPaths([...chainOf(session.draft, transaction), transaction]),
    format,
    formatted,
    output: outputName(session, transaction, format),
  });
  try {
    await navigator.clipboard.writeText(command);
    toast('Copied. Run it in the folder that has the data files.');
  } catch {
    openDialog({
      title: 'Copy this command',
      size: 'wide',
      body: () =>
        html`<textarea class="code" rows="16" readonly aria-label="The curl command" .value=${command}></textarea>`,
    });
  }
}
