import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { counted, type Diagnostic, isError, isNumeric, parseFormat } from '../../core/index.ts';
import { cell, reveal } from '../cells/cell.ts';
import { cellId, cellOf } from '../cells/kinds.ts';
import { mender, problemLine } from '../cells/problems.ts';
import { tooWideChoices } from '../cells/too-wide.ts';
import { openChanges } from '../changes/change-dialog.ts';
import { changesNotice } from '../changes/notice.ts';
import { textField } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { menuButton } from '../controls/menu.ts';
import { properties, SessionView } from '../controls/view.ts';
import { type DraftTransaction, entryOf } from '../document/draft.ts';
import { logoNotice, testNotice } from '../dummy/notices.ts';
import { jobEntries } from '../jobs/entries.ts';
import { KIND_WORDS, kindOf } from '../maintenance/definition.ts';
import { maintenancePanel, shownForm, viewSwitch } from '../maintenance/maintenance-cell.ts';
import { whyNot } from '../profiles/allowed.ts';
import { chainInputs, giveInput, inputValues, type SharedInput } from '../session/chain.ts';
import { isWithin } from '../session/runner.ts';
import { type Session } from '../session/session.ts';
import { funnel } from './funnel.ts';
import { controlFor } from './input-control.ts';
import { downloadEntries, openOutputChoices } from './output-choices.ts';
import { openService } from '../data-services/service-dialog.ts';
import { copyAsCurl, downloadProgram, printReport } from './outputs.ts';
import './pages.ts';

/** Takes the user to where a diagnostic can be mended. */
export function goToProblem(session: Session, diagnostic: Diagnostic): Promise<void> {
  const id = cellOf(session, diagnostic);
  if (id) return reveal(session, id, diagnostic.span);
  session.showSource(true);
  return Promise.resolve();
}

/** A transaction's report with its inputs, its funnel and its warnings. */
export class Report extends SessionView {
  static override properties = properties('transaction');
  declare transaction: DraftTransaction;

  /** Those of the transactions that it reads, of this one, of its files, and of the notebook as a whole. */
  private get problems(): Diagnostic[] {
    const { session, transaction } = this;
    const owners = [transaction.path, ...session.fields(transaction).files.map((name) => ['files', name])];
    const isGeneral = ({ path = [] }: Diagnostic): boolean =>
      path.length < 2 || !['files', 'transactions'].includes(String(path[0]));
    const concerns = ({ path, drift }: Diagnostic): boolean => {
      const isOwned = owners.some((owner) => isWithin(path, owner));
      if (!drift) return isOwned;
      const isUsed = drift.uses.some((use) => (use.transaction ? use.transaction === transaction.name : isOwned));
      return isUsed && drift.impact !== 'harmless';
    };
    // A missing file is no fault of a test.
    const isExcused = ({ path }: Diagnostic): boolean => session.testing.has(transaction) && path?.[0] === 'files';
    const own = session.runner.diagnostics.filter((each) => !isExcused(each) && (isGeneral(each) || concerns(each)));
    const isNew = ({ message }: Diagnostic): boolean => !own.some((each) => each.message === message);
    return [...session.runner.inheritedBy(transaction.index).filter(isNew), ...own];
  }

  private input(input: SharedInput): TemplateResult {
    const { session } = this;
    const [{ transaction, row }] = input.owners;
    const [{ field, keys }, values] = [row, inputValues(session, this.transaction)];
    const format = parseFormat(keys.define ?? '') ?? { type: 'A' };
    const text = Object.hasOwn(values, field) ? values[field] : (keys.default ?? '');
    const { type, shown, isReadable } = controlFor(text, format, transaction.options.dates);
    const change = (value: string): void => giveInput(session, input, value || type === 'text' ? value : undefined);
    const label = transaction.index === this.transaction.index ? field : `${field} (of ${transaction.name})`;
    return textField(label, shown, change, {
      type,
      numeric: isNumeric(format),
      invalid: !isReadable,
      placeholder: keys.define,
    });
  }

  private notices(problems: readonly Diagnostic[], stale: boolean): unknown {
    const { session } = this;
    const [errors, warnings] = [problems.filter(isError), problems.filter((each) => !isError(each))];
    const line = (diagnostic: Diagnostic): TemplateResult => {
      const mend =
        isError(diagnostic) && cellOf(session, diagnostic) === cellId(this.transaction, 'report')
          ? mender(session, diagnostic)
          : undefined;
      const act = mend ?? ((): Promise<void> => goToProblem(session, diagnostic));
      return problemLine(
        diagnostic,
        html`<button type="button" class="small" @click=${act}>${mend ? `Use ${diagnostic.fix}` : 'Show'}</button>`,
      );
    };
    return html`${
      errors.length
        ? html`<div class="notice-place">
            <div class="stale-notice" role="status">
              <b>${stale ? 'Stale: this is the last report that ran.' : 'No report yet.'}</b>
              ${errors.length > 1 ? `The first of ${errors.length} errors:` : nothing}
              <ul class="problems">
                ${line(errors[0])}
              </ul>
              ${tooWideChoices(session, this.transaction, errors[0])}
            </div>
          </div>`
        : nothing
    }
    ${
      warnings.length
        ? html`<ul class="problems warnings" aria-label="Warnings" tabindex="0">
            ${warnings.map(line)}
          </ul>`
        : nothing
    }`;
  }

  protected override render(): TemplateResult {
    const { session, transaction } = this;
    const { name, index } = transaction;
    const { problems } = this;
    const report = session.runner.reports.get(name);
    const running = session.runner.pending.has(index);
    const stale =
      report !== undefined && !session.runner.outcomes[index]?.report && (!running || problems.some(isError));
    const inputs = chainInputs(session.draft, transaction);
    const below = Boolean(entryOf(session.arrangement.below, name));
    const [noScreen, noChanges, noProgram] = (['screen', 'dataChange', 'prototypes'] as const).map((what) =>
      whyNot(session, transaction, what),
    );
    const given = inputs.length ? html`<div class="run-inputs">${inputs.map((row) => this.input(row))}</div>` : nothing;
    const again = { label: 'Run again', hint: 'Ctrl+Enter', act: () => session.runner.refresh(true) };
    const place = {
      label: below ? 'Move beside the cells' : 'Move below the cells',
      act: () => session.arrange('below', name, !below),
    };
    const form = shownForm(session, transaction);
    if (form)
      return cell(session, {
        id: cellId(transaction, 'report'),
        title: KIND_WORDS[form].title,
        topic: 'maintenance',
        tools: viewSwitch(session, transaction),
        menu: [{ ...again, label: 'Read the records again', hint: undefined }, place],
        // The form says itself what keeps it from working.
        body: () =>
          html`${given}${maintenancePanel(session, transaction)}${this.notices(
            problems.filter((each) => !isError(each)),
            false,
          )}`,
      });
    const body = (): TemplateResult =>
      html`${given} ${changesNotice(session, name, () => openChanges(session, transaction))}
      ${testNotice(session, transaction)}${logoNotice(session, transaction)} ${report ? funnel(report.funnel) : nothing}
      ${report && !noScreen ? html`<ff-pages class=${classMap({ stale, dummy: report.dummy ?? false })} .report=${report}></ff-pages>` : html`<div class="no-report">${noScreen ? html`<p class="not-allowed">${noScreen} Download the report instead.</p>` : nothing}${running ? html`<p class="waiting">${icon('loader')}Running…</p>` : nothing}</div>`}
      ${this.notices(problems, stale)}`;
    const state = stale
      ? html`<span class="badge error">Stale</span>`
      : running
        ? html`<span class="waiting late">${icon('loader')}Running…</span>`
        : report && counted(report.pages, 'page');
    return cell(session, {
      id: cellId(transaction, 'report'),
      title: 'Report',
      topic: 'report',
      summary: state,
      tools: html`${viewSwitch(session, transaction)}<button
          type="button"
          class="small change-data"
          ?hidden=${kindOf(transaction) !== undefined}
          title=${noChanges ?? 'Edit the records for this output only'}
          ?disabled=${!report || report.dummy || noChanges !== undefined}
          @click=${() => openChanges(session, transaction)}
        >
          Change data…</button
        >${menuButton('Download', () => downloadEntries(session, transaction), html`${icon('download')}Download`, 'small primary')}${iconButton('printer', 'Print the report', () => printReport(session, transaction), { disabled: report?.dummy || noScreen !== undefined })}`,
      menu: [
        ...jobEntries(session, transaction),
        { label: 'Copy as curl', act: () => copyAsCurl(session, transaction) },
        { label: 'Copy as curl for another format…', act: () => openOutputChoices(session, transaction, 'curl') },
        ...(session.link && !kindOf(transaction) && !whyNot(session, transaction, 'dataServices', 'json')
          ? [{ label: 'Data service…', act: () => openService(session, transaction) }]
          : []),
        ...(noProgram
          ? []
          : [{ label: 'Download as a TypeScript program', act: () => downloadProgram(session, transaction) }]),
        {
          label: session.testing.has(transaction) ? 'End the test' : 'Test on dummy data',
          act: () => session.testing.set(transaction, !session.testing.has(transaction)),
        },
        again,
        place,
        ...[whyNot(session, transaction, 'prototypes', 'dataChange')].filter((why) => why !== undefined),
      ],
      body,
    });
  }

  protected override updated(): void {
    this.ariaBusy = String(this.session.runner.pending.has(this.transaction.index));
  }
}

customElements.define('ff-report', Report);
