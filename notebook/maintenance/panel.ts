import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { receiptText } from '../../core/index.ts';
import { isCommand } from '../controls/edit-grid.ts';
import { icon } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';
import { failure } from '../team/loaded.ts';
import { conflictView } from './conflict-view.ts';
import './entry-view.ts';
import { type EntryView } from './entry-view.ts';
import { banner } from './parts.ts';
import { reviewView } from './review-view.ts';
import { type MaintenanceSource } from './source.ts';
import { Work } from './work.ts';

/** A maintenance transaction in use, in a notebook or on the run page. */
export class MaintenancePanel extends View {
  static override properties = properties('source');
  declare source: MaintenanceSource;
  declare private work: Work;
  /** What was last drawn, to tell when the focus must follow. */
  private last: { readonly screen?: unknown; readonly receipt?: unknown; readonly findings?: unknown } = {};
  private hadFocus = false;
  /** Settles once the records are shown. */
  loaded?: Promise<void>;

  constructor() {
    super();
    // Before the grid's box, which keeps its keys to itself.
    this.addEventListener('keydown', (event) => this.key(event), true);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.dataset.ownKeys = 'z y enter';
  }

  private get entry(): EntryView | null {
    return this.querySelector('ff-entry');
  }

  private get shownPart(): Element | null {
    return this.querySelector('.maintenance-screen') ?? this.entry;
  }

  review(): void {
    if (this.shownPart === this.entry) this.onward();
  }

  /** Presses the button that leads on: to the review, or from there to the commit. */
  private onward(): void {
    const button = this.shownPart?.querySelector<HTMLButtonElement>('[data-onward]');
    // Leaving a box first ends its typing, which may be what enables the button.
    this.querySelector('ff-sheet-grid')?.commit();
    this.performUpdate();
    this.entry?.draw();
    button?.click();
  }

  private key(event: KeyboardEvent): void {
    const { work } = this;
    if (event.key === 'Enter' && isCommand(event) && !event.repeat) this.onward();
    else if (event.key === 'Escape' && (work.review ?? work.clashes) && !work.doing) work.back();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  override focus(): void {
    const { shownPart, entry } = this;
    (shownPart === entry ? entry : shownPart?.querySelector<HTMLElement>('[data-start], .data-grid, button'))?.focus();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const [before, { source }] = [changed.get('source') as MaintenanceSource | undefined, this];
    this.hadFocus = this.contains(document.activeElement);
    if (!changed.has('source')) return;
    if (before?.shelf !== source.shelf) this.work = new Work(source, () => this.requestUpdate());
    this.work.source = source;
    if (before?.shelf !== source.shelf || before.version !== source.version) this.loaded = this.work.outdate();
  }

  protected override updated(): void {
    const [{ review, clashes, receipt, findings, marks }, { last }] = [this.work, this];
    this.last = { screen: review ?? clashes, receipt, findings };
    if (!this.hadFocus) return;
    const isMarked = findings !== last.findings && marks.length > 0;
    if (!isMarked && this.last.screen === last.screen && receipt === last.receipt) return;
    // The parts of the new screen draw themselves first.
    setTimeout(() => {
      this.focus();
      if (isMarked && marks[0].entry) void this.entry?.showMark(marks[0]);
    });
  }

  private notices(): TemplateResult {
    const { work } = this;
    const { receipt, typed } = work;
    const undo = html`<button type="button" class="small" @click=${() => work.undo()}>${icon('undo-2')}Undo</button>`;
    const done =
      receipt &&
      (receipt.isUndone
        ? banner('plain', `The change to ${receipt.file} has been undone.`)
        : banner('good', receiptText(receipt), receipt.revision === undefined ? nothing : undo));
    const unkept = 'This browser refuses to keep what you type. Leave the page open until you have saved it.';
    const unsure = banner(
      'warning',
      'The last commit got no receipt, and may have been saved. Committing the same change again cannot make it twice.',
      html`<button type="button" class="small" @click=${() => typed.forgetKey()}>I have checked</button>`,
    );
    const isUnsure = typed.key !== undefined && !work.review && !work.doing;
    return html`${isUnsure ? unsure : (done ?? nothing)}${typed.isUnkept ? banner('warning', unkept) : nothing}`;
  }

  protected override render(): unknown {
    const { work } = this;
    const { sheet, review, clashes, unloadable } = work;
    const fault = failure(unloadable, () => work.load());
    if (!sheet)
      return unloadable === undefined
        ? html`<div class="no-report"><p class="waiting late">${icon('loader')}Loading…</p></div>`
        : fault;
    const screen = clashes
      ? conflictView(work, clashes, () => this.requestUpdate())
      : review && reviewView(work, review);
    // The entry stays beneath the other screens, so that Back returns to the same place in it.
    return html`${this.notices()}${fault}
      <div class="maintenance-layers">
        ${keyed(work, html`<ff-entry class=${sheet.form.kind} ?inert=${screen !== undefined} .entering=${{ work, sheet }}></ff-entry>`)}
        ${screen ? html`<div class="maintenance-screen">${screen}</div>` : nothing}
      </div>`;
  }
}

customElements.define('ff-maintenance', MaintenancePanel);
