import { html, nothing } from 'lit';
import { counted } from '../../core/index.ts';
import { FORMAT_NAMES, type OutputFormat, ZIP } from '../../layouts/index.ts';
import { type CellParts } from '../cells/cell.ts';
import { icon } from '../controls/icons.ts';
import { attempt, saveAs } from '../controls/local-files.ts';
import { openMenu } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { engine } from '../engine/client.ts';
import { kindOf } from '../maintenance/definition.ts';
import { whyNot } from '../profiles/allowed.ts';
import { outgoingReport } from '../report/current.ts';
import { formatEntries } from '../report/format-words.ts';
import { outputName, tellOwnWarnings } from '../report/outputs.ts';
import { type Session } from '../session/session.ts';
import { burstForm, textOf } from './burst-form.ts';
import './document-list.ts';
import { bursts, isOfSending, keysOf, sends } from './keys.ts';
import './send-form.ts';

function downloadZip(session: Session, transaction: DraftTransaction, format: OutputFormat): Promise<void> {
  return attempt('make the zip', async () => {
    const { id, count } = await outgoingReport(session, transaction);
    if (count > 1000) toast(`Making the documents of ${counted(count, 'record')}…`);
    const { blob, warnings } = await engine().burstArchive(id, format);
    saveAs(blob, outputName(session, transaction, format).replace(/\w+$/, ZIP.extension));
    tellOwnWarnings(session, transaction, warnings);
  });
}

export function burstCell(session: Session, transaction: DraftTransaction): CellParts {
  const { runner } = session;
  const [isBurst, name] = [bursts(transaction), textOf(keysOf(transaction, 'destination').name)];
  // The last report stands while the next is on its way, but not beside an error.
  const isCurrent = runner.pending.has(transaction.index) || runner.outcomes[transaction.index]?.report;
  const last = isCurrent ? runner.reports.get(transaction.name) : undefined;
  const report = last?.dummy ? undefined : last;
  const isAllowed = (format: OutputFormat): boolean => !whyNot(session, transaction, format);
  const formats = ({ currentTarget }: Event): void =>
    openMenu(
      currentTarget as Element,
      'Format of the documents',
      formatEntries((format) => ({ act: () => downloadZip(session, transaction, format) }), isAllowed),
    );
  const isListed = report && (isBurst || sends(transaction)) && !whyNot(session, transaction, 'screen');
  return {
    title: 'Burst and send',
    topic: 'burst',
    summary: name && `to ${name}`,
    problems: runner.diagnosticsAt(transaction.path).filter(({ path }) => isOfSending(path)),
    tools:
      isBurst && FORMAT_NAMES.some(isAllowed)
        ? html`<button type="button" class="small" aria-haspopup="menu" ?disabled=${!report} @click=${formats}>
            ${icon('download')}Download zip
          </button>`
        : nothing,
    body: () =>
      html`${kindOf(transaction) && !isBurst ? nothing : burstForm(session, transaction)}
        <ff-send-form .session=${session} .transaction=${transaction}></ff-send-form>
        ${isListed ? html`<ff-documents .report=${report.id} .mayDownload=${isAllowed('pdf')}></ff-documents>` : nothing}`,
  };
}
