import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { counted, listed, nameKey, warning, whyForbidden } from '../../core/index.ts';
import { rendered } from '../cells/markdown.ts';
import { type Choice, selectField } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { View } from '../controls/view.ts';
import { showService } from '../data-services/service-dialog.ts';
import { stem } from '../document/additions.ts';
import { showHelp } from '../help/topics.ts';
import { editorOf, libraryTitle, mayCopy, runPageOf } from '../libraries/addresses.ts';
import { makeCopy } from '../libraries/copy-dialog.ts';
import { showInfo } from '../libraries/info-dialog.ts';
import { type Input } from '../libraries/shapes.ts';
import '../locks/narrow-box.ts';
import { KIND_WORDS } from '../maintenance/definition.ts';
import { formatEntries } from '../report/format-words.ts';
import '../report/pages.ts';
import { diagnosticList } from '../team/loaded.ts';
import { me } from '../team/me.ts';
import { copyText, moment, screenHead } from '../team/parts.ts';
import { addressOf, keepInAddress } from '../team/place.ts';
import { concerns, fileField, inputField } from './fields.ts';
import { jobEntries } from './job-entries.ts';
import { type Order } from './order.ts';
import { Run } from './run.ts';
import { writeDialog } from './write-dialog.ts';

/** A saved notebook for those who only run it: its inputs at the side, and its report. */
export class RunPage extends View {
  declare order: Order;
  declare private run: Run;

  override connectedCallback(): void {
    super.connectedCallback();
    this.run = new Run(this.order, () => this.requestUpdate());
    addEventListener('keydown', this.shortcut);
    if (this.order.isComplete) void this.run.show();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('keydown', this.shortcut);
    this.run.stop();
  }

  private readonly print = (): Promise<void> => attempt('print', () => this.run.print());

  private readonly shortcut = (event: KeyboardEvent): void => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== 'p') return;
    event.preventDefault();
    void this.print();
  };

  private change(make: () => unknown): void {
    make();
    keepInAddress(this.order.link());
    this.run.outdate();
  }

  private async submit(event: Event): Promise<void> {
    event.preventDefault();
    this.change(() => this.order.strays.splice(0));
    await this.run.show();
    await this.updateComplete;
    this.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }

  /** A dropped file goes to the need of its name, or else to the only one that is open. */
  private take(files: readonly File[]): void {
    const { outline, files: given } = this.order;
    for (const file of files) {
      const open = outline.needs.length === 1 ? outline.needs : outline.needs.filter((name) => !given.has(name));
      const name =
        outline.needs.find((each) => nameKey(each) === nameKey(stem(file.name))) ??
        (open.length === 1 && files.length === 1 ? open[0] : undefined);
      if (name !== undefined) this.change(() => given.set(name, file));
      else
        toast(
          outline.needs.length
            ? `Choose which file ${file.name} is, with the buttons.`
            : 'This report has its data already.',
        );
    }
  }

  private input(input: Input): TemplateResult {
    const { order, run } = this;
    const change = (text: string): void => {
      run.faults = run.faults.filter((each) => !concerns(each, input));
      this.change(() => order.give(input, text));
    };
    return inputField(
      input,
      order.textOf(input),
      change,
      run.faults.find((each) => concerns(each, input)),
    );
  }

  private form(): TemplateResult {
    const { order, run } = this;
    const { outline, transaction } = order;
    const choices = outline.transactions.map(({ name, title }): Choice => [name, title ?? name]);
    const choose = (chosen: string): void => {
      this.change(() => (order.transaction = outline.transactions.find(({ name }) => name === chosen)));
      if (order.isComplete) void run.show();
    };
    const pick = async (name: string): Promise<void> => {
      for (const file of await pickFiles(false)) this.change(() => order.files.set(name, file));
    };
    const note = [outline.note, transaction?.note].filter(Boolean).join('\n\n');
    return html`<form class="card" @submit=${(event: Event) => this.submit(event)}>
        ${choices.length > 1 || !transaction ? selectField('Report', transaction?.name, choices, choose) : nothing}
        ${outline.needs.map((name) => fileField(name, order.files.get(name), () => pick(name)))}
        ${order.inputs.map((input) => this.input(input))}
        <fanfold-narrow-box
          ?hidden=${transaction?.maintenance === 'add' && !order.narrow}
          .library=${outline.library}
          .name=${outline.name}
          .transaction=${transaction?.name}
          .value=${order.narrow}
          @narrow=${({ detail }: CustomEvent<string>) => this.change(() => (order.narrow = detail))}
        ></fanfold-narrow-box>
        <button class=${run.isStale || !(run.report ?? run.form) ? 'primary' : ''} ?disabled=${!transaction}>
          ${icon('play')}Run
        </button>
      </form>
      ${note ? html`<div class="prose note-text">${guard([note], () => rendered(note))}</div>` : nothing}`;
  }

  private serviceEntry(): MenuEntry {
    const { order } = this;
    const { outline: notebook, transaction: { name = '', maintenance } = {} } = order;
    const given = order.inputs.filter((input) => order.textOf(input) !== (input.default ?? ''));
    const inputs = Object.fromEntries(given.map((input) => [input.name, order.textOf(input)]));
    const version = notebook.shown === notebook.version ? undefined : notebook.shown;
    return {
      label: 'Data service…',
      disabled: !name || Boolean(maintenance) || whyForbidden(me()?.profile, 'dataServices') !== undefined,
      act: () => showService({ notebook, transaction: name, inputs, version }),
    };
  }

  private head(): TemplateResult {
    const { outline } = this.order;
    const { library, shown, version, savedBy, savedAt, may } = outline;
    const age =
      shown === version
        ? savedAt && html`, saved by ${savedBy} ${moment(savedAt)}`
        : html`. <a href=${runPageOf(outline)}>The latest is ${version}</a>`;
    const entries = (): MenuEntry[] => [
      { label: 'Copy the link with these inputs', act: () => copyText(location.href, 'the link') },
      { label: 'Info and links…', act: () => showInfo(outline) },
      ...jobEntries(this.order, this.run.title),
      this.serviceEntry(),
      { label: 'Open the notebook', disabled: !may.read, act: () => (location.hash = editorOf(outline)) },
      { label: 'Make a copy…', disabled: !mayCopy(outline), act: () => makeCopy(outline, { version: shown }) },
    ];
    const about = html`<a href=${addressOf('libraries', library)}>${libraryTitle(library)}</a> · version ${shown}${age}`;
    return screenHead(outline.title ?? outline.name, about, menuButton('More', entries));
  }

  private state(): unknown {
    const { doing, report, isStale } = this.run;
    const stop = html`<button type="button" class="small" @click=${() => this.run.stop()}>Stop</button>`;
    if (doing) return html`<span class="waiting late">${icon('loader')}${doing}${stop}</span>`;
    return (
      report &&
      (isStale ? html`<span class="tag warning">Not for these inputs: press Run</span>` : counted(report.pages, 'page'))
    );
  }

  private result(): TemplateResult {
    const { order, run } = this;
    const { report, faults, isStale, doing } = run;
    const { transaction } = order;
    const strays = order.strays.length
      ? [
          warning(
            'stray',
            `The link has ${listed(order.strays, 'and')}, which this report does not take. Check the inputs before you run it.`,
          ),
        ]
      : [];
    const general = faults.filter((each) => !order.inputs.some((input) => concerns(each, input)));
    const downloads = (burst: boolean) => (): MenuEntry[] =>
      formatEntries((format) => ({
        disabled: whyForbidden(me()?.profile, format) !== undefined,
        act: () => run.download(format, burst),
      }));
    const wanted = order.outline.needs.length
      ? 'Choose the data, and press Run.'
      : 'Fill in the inputs, and press Run.';
    if (transaction?.maintenance)
      return html`<section class="cell run-report" aria-label="Form">
        <div class="cell-head">
          <h2>${transaction.title ?? KIND_WORDS[transaction.maintenance].title}</h2>
          <span class="cell-summary" role="status"
            >${run.form && isStale ? html`<span class="tag warning">Not for these inputs: press Run</span>` : nothing}</span
          >
          ${iconButton('circle-help', 'Help on the form', () => showHelp('maintenance'))}
        </div>
        ${diagnosticList(strays)}
        ${run.form ? html`<ff-maintenance ?inert=${isStale} .source=${run.form}></ff-maintenance>` : html`<div class="no-report faint">${wanted}</div>`}
      </section>`;
    return html`<section class="cell run-report" aria-label="Report" aria-busy=${doing !== undefined}>
      <div class="cell-head">
        <h2>${order.transaction?.title ?? 'Report'}</h2>
        <span class="cell-summary" role="status">${this.state()}</span>
        ${transaction?.writes ? html`<button type="button" class="small" @click=${() => attempt('write it', () => writeDialog(order))}>Write to ${transaction.writes}…</button>` : nothing}
        ${transaction?.bursts ? menuButton('Download zip', downloads(true), html`${icon('download')}Download zip`, 'small') : nothing}
        ${menuButton('Download', downloads(false), html`${icon('download')}Download`, 'small primary')}
        ${iconButton('printer', 'Print the report', this.print)}
      </div>
      ${diagnosticList([...strays, ...general.map((each) => ({ ...each, line: undefined })), ...(isStale ? [] : (report?.warnings ?? []))])}
      ${
        report
          ? html`<ff-pages class=${isStale ? 'stale' : ''} .source=${report} .report=${report}></ff-pages>`
          : html`<div class="no-report faint">
              ${doing ? nothing : general.length ? 'There is no report.' : wanted}
            </div>`
      }
    </section>`;
  }

  protected override render(): TemplateResult {
    return html`<main class="run" data-takes-files @files=${({ detail }: CustomEvent<File[]>) => this.take(detail)}>
      <div class="run-side">${this.head()}${this.form()}</div>
      ${this.result()}
    </main>`;
  }
}

customElements.define('ff-run', RunPage);
