import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { select } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { menuButton, type MenuEntry, openMenu } from '../controls/menu.ts';
import { properties, SessionView } from '../controls/view.ts';
import { type DraftTransaction, entryOf } from '../document/draft.ts';
import { columnsOf, sheetView } from './canvas.ts';
import { absentElements, arrangeCommands, backToCanvas, editCommands, lineCommands } from './commands.ts';
import { startTyping } from './contents.ts';
import { elementPanel } from './element-panel.ts';
import { itemPanel } from './item-panel.ts';
import { pressed } from './keyboard.ts';
import { palette, type Shelf } from './palette.ts';
import { pointerDown } from './pointer.ts';
import { Workbench } from './workbench.ts';

/** In pixels. Below the least width of a column no text can be read, so the canvas scrolls instead. */
const [ROW, LEAST_COLUMN, MOST_COLUMN, MARGINS] = [20, 5.25, 9, 44];
const ZOOMS = [
  ['fit', 'Fit'],
  ['6', 'Small'],
  ['8', 'Medium'],
  ['11', 'Large'],
] as const;

/** The Layout cell's body: a toolbar, the palette, the bands and the properties of what is selected. */
export class Designer extends SessionView {
  static override properties = properties('transaction', 'zoom', 'room');
  declare transaction: DraftTransaction;
  declare private zoom?: string;
  declare private room?: number;
  private own?: Workbench;
  private readonly shelf: Shelf = { kind: 'field', sought: '' };
  private readonly sizes = new ResizeObserver(() => (this.room = this.canvas.offsetWidth));
  /** Where the caret was when it was last brought into view. */
  private shown?: string;

  get bench(): Workbench {
    const { session, transaction, own } = this;
    if (own?.session === session && own.index === transaction.index) return own;
    const focus = (): void => this.canvas.focus({ preventScroll: true });
    return (this.own = new Workbench(session, transaction.index, () => this.requestUpdate(), focus));
  }

  private get canvas(): HTMLElement {
    return this.querySelector('.canvas') as HTMLElement;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.sizes.disconnect();
  }

  private toProperties(): void {
    this.querySelector<HTMLElement>('.panel :is(input, select)')?.focus();
  }

  private key(event: KeyboardEvent): void {
    if (event.target === this.canvas && pressed(this.bench, event, () => this.toProperties())) event.preventDefault();
  }

  private contextMenu(event: MouseEvent): void {
    const { bench, canvas } = this;
    if ((event.target as Element).matches('input')) return;
    event.preventDefault();
    const entries: MenuEntry[] = [
      ...editCommands(bench),
      '',
      ...(bench.selected.length ? arrangeCommands(bench) : lineCommands(bench)),
    ];
    const open = (): void =>
      openMenu(
        canvas.querySelector('.box.selected, .caret') ?? canvas,
        'Commands of the designer',
        backToCanvas(bench, entries),
      );
    // Letting the button go would close a menu that is already open.
    if (event.buttons) addEventListener('pointerup', () => setTimeout(open), { once: true });
    else open();
  }

  private toolbar(): TemplateResult {
    const { bench, session, transaction } = this;
    const menu = (label: string, entries: (bench: Workbench) => MenuEntry[], start?: unknown): TemplateResult =>
      menuButton(
        label,
        () => backToCanvas(bench, entries(bench)),
        html`${start}${label}${start ? nothing : icon('chevron-down')}`,
        'small quiet',
      );
    const below = Boolean(entryOf(session.arrangement.below, transaction.name));
    const dock = async (): Promise<void> => {
      session.arrange('below', transaction.name, !below);
      await this.updateComplete;
      this.closest('.cell')?.scrollIntoView({ block: 'start' });
    };
    return html`<div class="designer-bar">
      ${absentElements(bench).length && bench.bands.length ? menu('Element', absentElements, icon('plus')) : nothing}
      ${menu('Edit', editCommands)} ${menu('Arrange', arrangeCommands)} ${menu('Line', lineCommands)}
      <span class="gap"></span>
      ${select('Zoom of the designer', this.zoom ?? 'fit', ZOOMS, (zoom) => (this.zoom = zoom))}
      ${iconButton(below ? 'panel-right' : 'panel-bottom', below ? 'Put the report beside the designer' : 'Put the report below, for more width', dock)}
    </div>`;
  }

  private status(): TemplateResult {
    const { preview, message, position, selected } = this.bench;
    const problem = preview ? preview.problem : message?.refused ? message.text : undefined;
    const hint = selected.length ? 'Arrows move, Shift+arrows resize' : 'Type here, or drag something in';
    return html`<div class="designer-status ${problem ? 'refused' : ''}">
      <span role="status"
        >${problem ? icon('circle-alert') : nothing}${problem ?? message?.text ?? (this.bench.band && position)}</span
      >
      ${(problem ?? message) ? nothing : html`<small>${hint}</small>`}
    </div>`;
  }

  protected override render(): unknown {
    const { bench, room = 0 } = this;
    if (bench.index >= this.session.draft.transactions.length) return nothing;
    const fitting = Math.floor((4 * (room - MARGINS)) / columnsOf(bench)) / 4;
    const column = Number(this.zoom) || Math.max(LEAST_COLUMN, Math.min(MOST_COLUMN, fitting));
    const edit = ({ target }: Event): unknown =>
      (target as Element).closest('button, input') ?? (startTyping(bench) || this.toProperties());
    const back = ({ key }: KeyboardEvent): unknown => key === 'Escape' && bench.focus();
    return html`${this.toolbar()} ${palette(bench, this.shelf, () => this.canvas)}
      <div
        class="canvas"
        role="application"
        aria-label="Elements of the layout"
        aria-description="Arrows move the caret or the selection, Ctrl and an arrow select the next item, and Enter edits it."
        tabindex="0"
        style=${styleMap({ '--column': `${column}px`, '--row': `${ROW}px` })}
        @keydown=${(event: KeyboardEvent) => this.key(event)}
        @pointerdown=${(event: PointerEvent) => pointerDown(bench, this.canvas, event)}
        @dblclick=${edit}
        @contextmenu=${(event: MouseEvent) => this.contextMenu(event)}
      >
        ${sheetView(bench)}
      </div>
      ${this.status()}
      <div class="panel" @keydown=${back}>${bench.selected.length ? itemPanel(bench) : elementPanel(bench)}</div>`;
  }

  /** Scrolls the canvas alone: the page stays where it is. */
  private revealCaret(): void {
    const { canvas } = this;
    const mark = canvas.querySelector('.current :is(.box.selected, .caret)')?.getBoundingClientRect();
    if (!mark) return;
    const { left, right, top, bottom } = canvas.getBoundingClientRect();
    const beyond = (from: number, to: number, start: number, end: number): number =>
      to < start ? from - start : from > end ? Math.min(to - end, from - start) : 0;
    canvas.scrollBy(
      beyond(mark.left, mark.right, left + 16, right - 32),
      beyond(mark.top, mark.bottom, top + 2 * ROW, bottom - ROW),
    );
  }

  protected override updated(): void {
    const { bench } = this;
    if (!this.isConnected || !this.querySelector('.canvas')) return;
    this.sizes.observe(this.canvas);
    void bench.followReport();
    const input = this.querySelector<HTMLInputElement>('.in-place');
    if (input && input !== document.activeElement) {
      input.focus({ preventScroll: true });
      if (bench.typing?.box && input.value.length > 1) input.select();
    }
    const caret = JSON.stringify(bench.caret);
    if (caret !== this.shown && this.contains(document.activeElement)) this.revealCaret();
    if (this.querySelector(`.band[data-band="${CSS.escape(bench.caret.band)}"]`)) this.shown = caret;
  }
}

customElements.define('ff-designer', Designer);
