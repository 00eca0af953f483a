import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { counted, grouped } from '../../core/index.ts';
import { isCommand, type Position } from '../controls/edit-grid.ts';
import { checkbox, valueOf } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';
import { actionBar } from './parts.ts';
import { problemsView } from './problems-view.ts';
import { recordForm } from './record-form.ts';
import './sheet-grid.ts';
import { type Gridded, type SheetGrid } from './sheet-grid.ts';
import { type Sheet } from './sheet.ts';
import { UNTOUCHED } from './typed.ts';
import { type Mark, type Work } from './work.ts';

/** How far a record is looked for, in either direction, after the file has changed. */
const NEARBY = 250;

let views = 0;

function small(label: unknown, enabled: unknown, act: () => unknown, title?: string): TemplateResult {
  return html`<button type="button" class="small" title=${title ?? nothing} ?disabled=${!enabled} @click=${act}>
    ${label}
  </button>`;
}

/** Where records are typed in, or ticked: a form, a grid, or for an add both. */
export class EntryView extends View {
  static override properties = properties('entering', 'position', 'note');
  /** A new object whenever the work has changed. */
  declare entering: { readonly work: Work; readonly sheet: Sheet };
  declare private position: Position;
  declare private note?: string;
  private readonly formId = `record-${views++}`;

  constructor() {
    super();
    this.position = { row: 0, column: 0 };
    this.addEventListener('keydown', (event) => {
      const key = event.key.toLowerCase();
      if (!isCommand(event) || (key !== 'z' && key !== 'y')) return;
      event.preventDefault();
      void this.step(key === 'z' && !event.shiftKey ? 'undo' : 'redo');
    });
  }

  private get grid(): SheetGrid | null {
    return this.querySelector('ff-sheet-grid');
  }

  private get hasForm(): boolean {
    return ['add', 'update-single'].includes(this.entering.sheet.form.kind);
  }

  draw(): void {
    this.performUpdate();
  }

  override focus(): void {
    (this.querySelector<HTMLElement>('.record-form textarea:not([readonly])') ?? this.grid)?.focus();
  }

  /** Shows a record, and with a column gives that cell the focus. */
  private async show(row: number, column?: number): Promise<void> {
    const { work, sheet } = this.entering;
    const within = Math.max(0, Math.min(sheet.count - 1, row));
    if (!sheet.isLoaded(within)) await work.attempt('Fetching the record…', () => sheet.records.load(within, 1));
    this.position = { row: within, column: column ?? this.position.column };
    // Drawn at once, so that the next key goes to the record that it was meant for.
    this.draw();
    this.grid?.draw();
    this.grid?.goTo(this.position);
    if (column === undefined) return;
    const box = this.querySelector<HTMLTextAreaElement>(`[data-column="${column}"]`);
    (box ?? this.grid)?.focus();
    box?.select();
  }

  async showMark({ id, field, entry }: Pick<Mark, 'id' | 'field' | 'entry'>): Promise<void> {
    const { work, sheet } = this.entering;
    let row = -1;
    if (id !== undefined)
      await work.attempt('Finding the record…', async () => (row = await sheet.rowOf(id, entry?.row)));
    if (row >= 0)
      await this.show(
        row,
        Math.max(
          0,
          sheet.form.fields.findIndex(({ name }) => name === field),
        ),
      );
    else this.note = 'The transaction does not list that record.';
  }

  private async step(direction: 'undo' | 'redo'): Promise<void> {
    const { work, sheet } = this.entering;
    const entry = work.typed.step(direction);
    if (entry && (sheet.isAdd || sheet.idAt(entry.row) === entry.id)) await this.show(entry.row);
  }

  /** On to the next record, in the first field that is not filled in already by being copied forward. */
  private readonly turn = (step: number, toFirstField = false): void => {
    const [{ sheet }, row] = [this.entering, this.position.row + step];
    if (toFirstField && row >= sheet.count) return this.querySelector<HTMLElement>('[data-onward]')?.focus();
    const { fields } = sheet.form;
    const first = fields.findIndex((field) => sheet.takes(field) && !(sheet.isAdd && sheet.cell(row, field).text));
    void this.show(row, toFirstField ? Math.max(0, first) : undefined);
  };

  private nextTyped(): Promise<void> {
    const entries = this.entering.work.entries.toSorted((a, b) => a.row - b.row);
    const entry = entries.find(({ row }) => row > this.position.row) ?? entries[0];
    return this.showMark({ id: entry.id, entry, field: Object.keys(entry.values)[0] });
  }

  private pager(): TemplateResult {
    const [{ sheet }, { row }] = [this.entering, this.position];
    const go = (event: Event): void => {
      const number = Number(valueOf(event).replace(/[\s,]/g, ''));
      if (Number.isInteger(number)) void this.show(number - 1);
      else this.requestUpdate();
    };
    const isNew = sheet.isAdd && row === sheet.count - 1;
    return html`${iconButton('chevron-up', 'Previous record', () => this.turn(-1), { disabled: !row })}
      ${iconButton('chevron-down', 'Next record', () => this.turn(1), { disabled: row >= sheet.count - 1 })}
      <span class="page-number"
        >Record
        <input inputmode="numeric" aria-label="Record number" .value=${live(String(row + 1))} @change=${go} />
        ${isNew ? 'is new' : `of ${grouped(sheet.count - Number(sheet.isAdd))}`}</span
      >`;
  }

  private ownTools(): TemplateResult {
    const [{ work, sheet }, { row }, { grid }] = [this.entering, this.position, this];
    const [{ kind }, { typed }, entry] = [sheet.form, work, sheet.entryAt(row)];
    if (kind === 'delete')
      return html`${small('Tick all', sheet.ticked < sheet.count, () => typed.set(UNTOUCHED))}
      ${small('Tick none', sheet.ticked, () => typed.set({ ...UNTOUCHED, only: true }))}`;
    if (kind === 'add') {
      const remove = async (): Promise<void> =>
        sheet.drop(((await grid?.area.rows()) ?? []).map((at) => sheet.idAt(at)));
      return html`${small(html`${icon('plus')}Another record`, entry, () => this.turn(sheet.count - 1 - row, true))}
      ${small('Remove', entry, remove, 'Take the selected new records out')}`;
    }
    const onArea = (act: Parameters<SheetGrid['act']>[0]) => async (): Promise<void> => {
      await this.grid?.act(act);
      this.grid?.focus();
    };
    const own =
      kind === 'update-single'
        ? small('Restore', entry, () => sheet.drop([entry?.id]), 'Give this record its own values again')
        : html`${small(
            'Fill down',
            true,
            onArea((area) => area.fillDown()),
            'Ctrl+D',
          )}
          ${small(
            'Restore',
            work.entries.length,
            onArea((area) => area.write(() => undefined)),
            'Give the selected cells their own values again (Ctrl+Backspace)',
          )}`;
    return html`${own} ${small('Next typed', work.entries.length, () => this.nextTyped())}`;
  }

  private state(): string {
    const { work, sheet } = this.entering;
    const [{ kind, fields }, { length }] = [sheet.form, work.entries];
    if (kind === 'delete') return `${grouped(sheet.ticked)} of ${counted(sheet.count, 'record')} ticked to delete.`;
    if (length) return `${counted(length, kind === 'add' ? 'new record' : 'changed record')}, not saved yet.`;
    if (kind === 'add') return 'Type a record, or paste rows into the grid.';
    return fields.some(({ calculated }) => calculated) ? 'Review shows what is calculated.' : 'Type over a value.';
  }

  /** Stays on a record whose place has changed with the file. */
  private async follow(id: string | undefined): Promise<void> {
    const [{ sheet }, { row }] = [this.entering, this.position];
    await sheet.records.load(Math.max(0, row - NEARBY), 2 * NEARBY).catch(() => undefined);
    const now = sheet.records.indexOf((record) => record.id === id);
    if (now >= 0 && now !== row && this.position.row === row && this.entering.sheet === sheet) await this.show(now);
  }

  protected override willUpdate(changed: PropertyValues): void {
    const [{ sheet }, before] = [this.entering, (changed.get('entering') as EntryView['entering'] | undefined)?.sheet];
    const { count } = sheet;
    if (before && before !== sheet && !sheet.isAdd) void this.follow(before.idAt(this.position.row));
    if (this.position.row >= count) this.position = { ...this.position, row: Math.max(0, count - 1) };
    super.willUpdate(changed);
  }

  protected override updated(): void {
    const [{ work, sheet }, { row }] = [this.entering, this.position];
    // The records have been fetched anew, and the form is beyond their first page.
    if (this.hasForm && row < sheet.count && !sheet.isLoaded(row) && !work.doing && work.failure === undefined)
      void work.attempt('Fetching the record…', () => sheet.records.load(row, 1));
  }

  protected override render(): TemplateResult {
    const [{ work, sheet }, { row, column }, { hasForm }] = [this.entering, this.position, this];
    const [{ kind, fields }, { typed }] = [sheet.form, work];
    const gridded: Gridded = {
      work,
      sheet,
      moved: (position) => ([this.position, this.note] = [position, undefined]),
      say: (note) => (this.note = note),
    };
    const field = fields.at(column);
    const problem = hasForm || !field ? undefined : work.problemAt(row, field);
    const isReady =
      kind === 'delete' ? sheet.ticked : kind === 'add' ? work.entries.length : sheet.count || !typed.isEmpty;
    const reach =
      kind.startsWith('update') && work.entries.length && fields.some(({ calculated }) => calculated)
        ? checkbox(
            'Calculate the other records too',
            work.isForAll,
            (on) => ((work.reachesAll = on), this.requestUpdate()),
          )
        : nothing;
    const records = html`<div class="maintenance-tools">
        ${this.pager()}${this.ownTools()}
        ${iconButton('undo-2', 'Undo typing', () => this.step('undo'), { disabled: !typed.can('undo') })}
        ${iconButton('redo-2', 'Redo typing', () => this.step('redo'), { disabled: !typed.can('redo') })}
      </div>
      ${hasForm ? recordForm({ work, sheet, row, id: this.formId, turn: this.turn }) : nothing}
      ${kind === 'update-single' ? nothing : html`<ff-sheet-grid .gridded=${gridded}></ff-sheet-grid>`}`;
    return html`${sheet.count ? records : html`<div class="no-report faint">The transaction finds no records.</div>`}
    ${problemsView(work, sheet, (mark) => this.showMark(mark))}
    ${actionBar(
      work,
      problem ? html`<span class="fault">${problem}</span>` : (this.note ?? this.state()),
      html`${reach}
        ${kind === 'delete' ? nothing : html`<button type="button" title="Ctrl+Z brings it back" ?disabled=${typed.isEmpty} @click=${() => typed.set(UNTOUCHED)}>Discard</button>`}
        <button
          type="button"
          class="primary"
          title="Ctrl+Enter"
          data-onward
          ?disabled=${!isReady}
          aria-disabled=${work.doing !== undefined}
          @click=${() => work.preview()}
        >
          Review…
        </button>`,
    )}`;
  }
}

customElements.define('ff-entry', EntryView);
