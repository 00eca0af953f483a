import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import { grouped } from '../../core/index.ts';
import { type Drawing } from '../../layouts/index.ts';
import { select, valueOf } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { LongScroll } from '../controls/long-scroll.ts';
import { properties, View } from '../controls/view.ts';
import { engine } from '../engine/client.ts';
import type { ReportSummary } from '../engine/outcomes.ts';
import { explainTotal } from './explain-dialog.ts';
import { fontsLoaded, sheet } from './sheet.ts';

const GAP = 12;
/** In points: how much of the paper's margin is left off on screen, where room is short. */
const TRIM = 24;
const PIXELS_A_POINT = 96 / 72;
/** In points: what is always left of the margin. */
const RIM = 12;
/** Fitting stops at type of this many pixels, which shows at least a page's shape. A wider page scrolls sideways. */
const [LEAST_TYPE, MOST_SCALE] = [2.5, 1.6];
const ZOOMS = [
  ['fit', 'Fit'],
  ['0.75', '75%'],
  ['1', '100%'],
  ['1.25', '125%'],
  ['1.5', '150%'],
] as const;

export type ShownReport = Pick<ReportSummary, 'id' | 'pages' | 'paper'>;

export interface PageSource {
  page(report: string, index: number): Promise<Drawing>;
  /** The next page, round the end, that holds a text: -1 if none does, undefined if overtaken. */
  find(report: string, text: string, start: number, step: 1 | -1): Promise<number | undefined>;
}

/** A report's pages, of which only those in view are drawn. */
export class ReportPages extends View {
  static override properties = properties('report', 'zoom', 'sought', 'outcome');
  declare report: ShownReport;
  /** By default the engine, which alone can also explain a total. */
  declare source?: PageSource;
  declare private zoom?: string;
  declare private sought?: string;
  /** Of the last search. */
  declare private outcome?: string;
  private readonly view = new LongScroll(this);
  /** A page of the last report stands until the new one's has come, so that nothing flickers. */
  private readonly drawn = new Map<number, { report: ShownReport; drawing?: Drawing }>();
  private loading = false;
  private found?: number;
  private fillsSheet = false;

  /** What is left off at the sides, and at the top and the foot. */
  private get trim(): { across: number; down: number } {
    const { width, height, margin, top, columns, columnWidth, rows, rowHeight } = this.report.paper;
    const spare = (...margins: number[]): number => Math.max(0, Math.min(TRIM, Math.min(...margins) - RIM));
    return {
      across: this.fillsSheet ? 0 : spare(margin, width - margin - columns * columnWidth),
      down: spare(top, height - top - (rows + 1) * rowHeight),
    };
  }

  private get scale(): number {
    const { width, fontSize } = this.report.paper;
    if (Number(this.zoom)) return Number(this.zoom) * PIXELS_A_POINT;
    return Math.min(
      MOST_SCALE,
      Math.max(LEAST_TYPE / fontSize, (this.view.width - 2 * GAP) / (width - 2 * this.trim.across)),
    );
  }

  /** The page that the reader is on, from 0. */
  get page(): number {
    return this.view.atEnd
      ? this.report.pages - 1
      : this.view.itemAt(Math.min(0.3, (0.5 * this.view.itemHeight) / innerHeight));
  }

  goTo(index: number): void {
    this.view.scrollTo(Math.max(0, Math.min(this.report.pages - 1, index)));
  }

  private async find(step: 1 | -1, fromHere = false): Promise<void> {
    const { sought, report } = this;
    if (!sought) return void (this.outcome = this.found = undefined);
    const index = await (this.source ?? engine())
      .find(report.id, sought, fromHere ? this.page : (this.found ?? this.page) + step, step)
      .catch(() => -1);
    if (index === undefined || sought !== this.sought) return;
    this.outcome = index < 0 ? 'Not found' : `On page ${grouped(index + 1)}`;
    if (index < 0) return;
    this.found = index;
    const drawing = await (this.source ?? engine()).page(report.id, index).catch(() => undefined);
    const y = drawing?.texts.find(({ text }) => text.toLowerCase().includes(sought.toLowerCase()))?.y ?? 0;
    this.view.scrollTo(index + Math.max(0, y * this.scale - 160) / this.view.itemHeight);
  }

  protected override willUpdate(changed: PropertyValues): void {
    // What a search found in the last report says nothing of this one.
    const last = changed.get('report') as ShownReport | undefined;
    if (last && last.id !== this.report.id) this.outcome = this.found = undefined;
    const page = changed.has('zoom') ? this.page : undefined;
    Object.assign(this.view, {
      count: this.report.pages,
      itemHeight: Math.ceil((this.report.paper.height - 2 * this.trim.down) * this.scale) + GAP,
    });
    if (page) void this.updateComplete.then(() => this.goTo(page));
  }

  /** One page at a time, those in view first, so that fast scrolling leaves no queue behind. */
  protected override updated(): void {
    const { report, drawn, view } = this;
    const wanted = [...view.visible(0), ...view.visible(1)];
    for (const index of drawn.keys()) if (!wanted.includes(index)) drawn.delete(index);
    const index = wanted.find((each) => drawn.get(each)?.report.id !== report.id);
    if (index === undefined || this.loading) return;
    this.loading = true;
    void (this.source ?? engine())
      .page(report.id, index)
      .catch(() => drawn.get(index)?.drawing)
      .then(async (drawing) => {
        if (drawing) await fontsLoaded([drawing]);
        this.fillsSheet = drawing?.fillsSheet ?? this.fillsSheet;
        drawn.set(index, { report, drawing });
        this.loading = false;
        this.requestUpdate();
      });
  }

  private controls(): TemplateResult {
    const { page, report, outcome } = this;
    const jump = (event: Event): void => {
      const number = Math.min(report.pages, parseInt(valueOf(event).replace(/\D/g, '')) || 1);
      (event.target as HTMLInputElement).value = String(number);
      this.goTo(number - 1);
    };
    const typed = (event: Event): void => {
      this.sought = valueOf(event);
      void this.find(1, true);
    };
    return html`<div class="page-controls">
      ${iconButton('chevron-up', 'Previous page', () => this.goTo(page - 1), { disabled: page === 0 })}
      ${iconButton('chevron-down', 'Next page', () => this.goTo(page + 1), { disabled: page === report.pages - 1 })}
      <label class="page-number"
        >Page
        <input
          aria-label="Page"
          inputmode="numeric"
          size=${String(report.pages).length}
          data-own-undo
          .value=${String(page + 1)}
          @change=${jump}
          @focus=${({ target }: Event) => (target as HTMLInputElement).select()}
        />
        of ${grouped(report.pages)}</label
      >
      ${select('Zoom', this.zoom ?? 'fit', ZOOMS, (zoom) => (this.zoom = zoom))}
      <span class="found" role="status">${outcome}</span>
      <input
        type="search"
        aria-label="Search the report"
        placeholder="Search"
        title="Enter finds the next page, Shift+Enter the one before"
        data-own-undo
        @input=${typed}
        @keydown=${({ key, shiftKey }: KeyboardEvent) => key === 'Enter' && this.find(shiftKey ? -1 : 1)}
      />
    </div>`;
  }

  protected override render(): TemplateResult {
    const { view, scale, sought, trim } = this;
    const { width, height } = this.report.paper;
    const shown = (width - 2 * trim.across) * scale;
    const left = Math.max(GAP, (view.width - shown) / 2) - trim.across * scale;
    const page = (index: number): TemplateResult => {
      const { drawing, report = this.report } = this.drawn.get(index) ?? {};
      const content = (): unknown =>
        drawing
          ? sheet(drawing, report.paper, {
              sought,
              explain: this.source ? undefined : (...total) => void explainTotal(report.id, ...total),
            })
          : nothing;
      const style = styleMap({
        left: `${left}px`,
        top: `${view.topOf(index) + GAP - trim.down * scale}px`,
        clipPath: `inset(${trim.down}px ${trim.across}px)`,
        width: `${width}px`,
        height: `${height}px`,
        scale,
      });
      return html`<div
        class="sheet"
        role="group"
        aria-label="Page ${index + 1}"
        data-report=${drawing ? report.id : nothing}
        style=${style}
      >
        ${guard([drawing, sought], content)}
      </div>`;
    };
    return html`${this.controls()}
      <div
        class="pages"
        tabindex="0"
        role="group"
        aria-label="Pages of the report"
        ${ref(view.attach)}
        @scroll=${view.measure}
      >
        <div style=${styleMap({ height: `${view.spacerHeight + GAP}px`, width: `${Math.floor(shown) + 2 * GAP}px` })}>
          ${repeat(view.visible(1), Number, page)}
        </div>
      </div>`;
  }
}

customElements.define('ff-pages', ReportPages);
