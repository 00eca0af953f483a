import { html, nothing, type TemplateResult } from 'lit';
import { createRef, ref } from 'lit/directives/ref.js';
import { styleMap } from 'lit/directives/style-map.js';
import { counted, grouped } from '../../core/index.ts';
import { type GridSource } from '../controls/data-grid.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { valueOf } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { engine } from '../engine/client.ts';
import type { ChangeTable } from '../engine/outcomes.ts';
import { currentReport } from '../report/current.ts';
import { type PlacedChange } from '../session/changes.ts';
import { type Session } from '../session/session.ts';
import './change-grid.ts';
import { type ChangeGrid, type Editing } from './change-grid.ts';
import { changesText } from './notice.ts';

const MOST_LISTED = 50;

function asideList(aside: readonly PlacedChange[], discard: (change: PlacedChange) => void): unknown {
  const line = (change: PlacedChange): TemplateResult => {
    const { field, was, value, problem, identity } = change;
    const record = Object.values(identity.values).filter(Boolean).slice(0, 3).join(', ');
    return html`<li class="warning">
      ${icon('triangle-alert')}<span
        ><b>${field}</b> from ${was || 'empty'} to <b>${value || 'empty'}</b>, in the record with
        ${record || 'no values'}. ${problem}</span
      >
      <button type="button" class="small" @click=${() => discard(change)}>Discard</button>
    </li>`;
  };
  return aside.length
    ? html`<h3>${counted(aside.length, 'change')} not applied</h3>
        <ul class="problems set-aside" tabindex="0" aria-label="Changes that are not applied">
          ${aside.slice(0, MOST_LISTED).map(line)}
        </ul>`
    : nothing;
}

function open(session: Session, { name, index }: DraftTransaction, id: string, table: ChangeTable): void {
  const { changes } = session;
  const grid = createRef<ChangeGrid>();
  const source: GridSource = {
    key: id,
    label: `Records of ${name}`,
    count: table.count,
    columns: table.columns,
    load: (first, count) => engine().changeRows(id, first, count),
  };
  let problem: string | undefined;
  let dialog: Dialog | undefined = undefined;
  const say = (text?: string): void => void ((problem = text), dialog?.redraw());
  const show = (change?: PlacedChange): void => {
    const column = table.columns.findIndex((each) => each.name === change?.field);
    if (change && !change.problem) grid.value?.goTo({ row: change.record - 1, column });
    grid.value?.focus();
  };
  const remove = (...removed: PlacedChange[]): void => (changes.remove(name, removed), grid.value?.focus());
  const onEnter = (act: (text: string) => unknown) => (event: KeyboardEvent) => {
    if (event.key !== 'Enter' || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    if (valueOf(event).trim()) act(valueOf(event).trim());
  };
  const goTo = (text: string): void => {
    const record = Number(text.replace(/[\s,]/g, ''));
    const exists = Number.isInteger(record) && record >= 1 && record <= table.count;
    say(exists ? undefined : `The records go from 1 to ${grouped(table.count)}.`);
    if (exists) show({ record, field: table.columns[0].name } as PlacedChange);
  };
  const find = (text: string): Promise<void> =>
    attempt('search', async () => {
      const found = await engine().findCell(id, text, (grid.value?.row ?? 0) + 1);
      say(found ? undefined : `No record holds ${text}.`);
      if (found) grid.value?.goTo(found);
    });
  const undoKey = (event: KeyboardEvent): void => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== 'z' || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    show(changes.undo(name));
  };

  const body = ({ close }: Dialog): TemplateResult | undefined => {
    // The grid's record numbers are those of one run.
    const now = session.runner.outcomes[index]?.report;
    if ((now?.unedited ?? now?.id) !== id) return undefined;
    const all = changes.placed(name);
    const applied = all.filter((change) => !change.problem).sort((a, b) => a.record - b.record);
    const editing: Editing = {
      table,
      changes: applied,
      set: (change) => changes.set(name, change),
      restore: remove,
      say,
      moved: () => dialog?.redraw(),
    };
    const current = applied.find((change) => change.id === grid.value?.change?.id);
    const next =
      applied[
        (current
          ? applied.indexOf(current) + 1
          : applied.filter(({ record }) => record <= (grid.value?.row ?? 0)).length) % applied.length
      ];
    const button = (label: string, enabled: unknown, act: () => unknown): TemplateResult =>
      html`<button type="button" class="small" ?disabled=${!enabled} @click=${act}>${label}</button>`;
    return html`<div data-own-keys @keydown=${undoKey}>
      <p class="explanation">
        Type over a value. The report and its totals follow, and it says that it was edited. The files and the notebook
        stay as they are.
      </p>
      <div class="change-tools">
        <input type="search" aria-label="Find a value" placeholder="Find a value" @keydown=${onEnter(find)} />
        <input
          type="text"
          inputmode="numeric"
          aria-label="Go to record"
          placeholder="Go to record"
          @keydown=${onEnter(goTo)}
        />
        ${button('Next change', applied.length, () => show(next))}
        ${button('Restore this value', current, () => current && remove(current))}
        ${button('Undo', changes.canUndo(name), () => show(changes.undo(name)))}
        ${button('Restore all', all.length, () => remove(...all))}
      </div>
      <ff-change-grid
        ${ref(grid)}
        .source=${source}
        .editing=${editing}
        style=${styleMap({ height: `min(${all.length > applied.length ? 36 : 54}vh, ${48 + 26 * Math.min(30, table.count)}px)` })}
      ></ff-change-grid>
      ${asideList(
        all.filter((change) => change.problem),
        remove,
      )}
      <div class="buttons">
        <span class="explanation ${problem ? 'refused' : ''}" role="status"
          >${problem ?? (applied.length ? `${changesText(applied)}.` : `${counted(table.count, 'record')}, none changed.`)}</span
        >
        <button
          type="button"
          class="primary"
          @click=${() => (grid.value?.commit() === false ? grid.value.querySelector('textarea')?.focus() : close())}
        >
          Done
        </button>
      </div>
    </div>`;
  };
  dialog = openDialog({ title: `Change the data of ${name} for this output`, size: 'wide', session, body });
  void grid.value?.updateComplete.then(() => grid.value?.focus());
}

/** Lets the user edit a report's records before it goes out. */
export function openChanges(session: Session, transaction: DraftTransaction): Promise<void> {
  return attempt('show the records', async () => {
    const { id, unedited = id } = await currentReport(session, transaction);
    open(session, transaction, unedited, await engine().changeTable(unedited));
  });
}
