import { html, nothing, type TemplateResult } from 'lit';
import { isNumeric, listed, SYSTEM_FUNCTIONS, type SystemFunction } from '../../core/index.ts';
import { FUNCTION_WORDS } from '../../layouts/index.ts';
import { type CellParts } from '../cells/cell.ts';
import { checkbox } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { type Session } from '../session/session.ts';
import { axisRow, fieldNames, fieldSelect, type TableEditor } from './axis-row.ts';
import { draftTable } from './draft-table.ts';
import { firstGrouping } from './first-guesses.ts';
import { rangeRows } from './range-rows.ts';

/** The others only show once the notebook names them. */
const OFFERED: readonly SystemFunction[] = ['CNT', 'SUM', 'TOT', 'AVG', 'MIN', 'MAX'];

function addsUp({ fields }: TableEditor, analyze: string | undefined): boolean {
  const format = analyze === undefined ? undefined : fields.find(analyze)?.format;
  return format ? isNumeric(format) : analyze !== undefined;
}

/** With none named, a table adds numbers and counts anything else. */
function functionsOf(editor: TableEditor): readonly SystemFunction[] {
  const { functions, analyze } = editor.table;
  return functions.length ? functions : [addsUp(editor, analyze) ? 'SUM' : 'CNT'];
}

function rowsPart(editor: TableEditor): TemplateResult {
  const { session, fields, table } = editor;
  const rows = table.controls.map((axis, i) => {
    const name = `Control field ${i + 1}`;
    const outwards = (): void => session.edit('moving a control field', [{ op: 'move', path: axis.path, to: i - 1 }]);
    const remove = (): void => session.edit('removing a control field', [set(axis.path, undefined)]);
    return axisRow(editor, axis, name, [
      i ? iconButton('chevron-up', `Move ${name.toLowerCase()} up`, outwards) : nothing,
      iconButton('x', `Remove ${name.toLowerCase()}`, remove),
    ]);
  });
  const entries = (): MenuEntry[] =>
    fieldNames(fields).map((field) => {
      const value = { field, ...firstGrouping(fields.find(field), false) };
      const path = [...table.path, 'control', table.controls.length];
      return { label: field, act: () => session.edit('adding a control field', [set(path, value)]) };
    });
  return html`${rows}${menuButton('Add a control field', entries, html`${icon('plus')}Add a control field`, 'small')}`;
}

function figuresPart(editor: TableEditor): TemplateResult {
  const { session, fields, table } = editor;
  const { path, analyze } = table;
  const chosen = functionsOf(editor);
  const suits = (name: SystemFunction, field: string | undefined): boolean =>
    name === 'CNT' || (field !== undefined && (addsUp(editor, field) || !/SUM|TOT|AVG/.test(name)));
  const pick = (value: string): void => {
    const field = value || undefined;
    const kept = table.functions.filter((name) => analyze !== undefined && suits(name, field));
    session.edit('the analyze field', [
      set([...path, 'analyze'], field),
      set([...path, 'functions'], kept.length ? kept : undefined),
    ]);
  };
  const box = (name: SystemFunction): TemplateResult =>
    checkbox(FUNCTION_WORDS[name], chosen.includes(name), (on) => {
      const names = on ? [...chosen, name] : chosen.filter((each) => each !== name);
      session.edit('the functions', [set([...path, 'functions'], names.length ? names : undefined)]);
    });
  const offered = SYSTEM_FUNCTIONS.filter(
    (name) => chosen.includes(name) || (OFFERED.includes(name) && suits(name, analyze)),
  );
  const zeros = (on: boolean): void => session.edit('the zeros', [set([...path, 'includeZeros'], on || undefined)]);

  return html`<div class="axis">
      ${fieldSelect(fields, 'Analyze field', analyze, pick, [['', 'Count records']])}
      <div class="grouping">
        ${addsUp(editor, analyze) ? checkbox('Include zeros', table.includeZeros, zeros) : nothing}
      </div>
    </div>
    ${offered.length > 1 ? html`<div class="checks" role="group" aria-label="Functions">${offered.map(box)}</div>` : nothing}`;
}

function summaryOf(editor: TableEditor): string {
  const { controls, across, analyze } = editor.table;
  const by = [...controls, across].flatMap(({ keys }) => keys.field ?? []);
  return by.length ? `${functionsOf(editor).join(', ')} of ${analyze ?? 'records'} by ${listed(by, 'and')}` : '';
}

export function tabularCell(session: Session, transaction: DraftTransaction): CellParts {
  const editor = { session, fields: session.fields(transaction), table: draftTable(session.draft, transaction) };
  const { table } = editor;
  const isStarted = (table.across.keys.field ?? table.analyze) !== undefined;
  const problems = session.runner.diagnosticsAt(table.path);
  const flatten = (): void => session.edit('flattening', [set([...transaction.path, 'options', 'flatten'], 'before')]);
  const part = (title: string, content: unknown): TemplateResult =>
    html`<h4>${title}</h4>
      <div class="part">${content}</div>`;
  return {
    title: 'Table',
    topic: 'tabular',
    summary: summaryOf(editor),
    // The cell asks for what a new table lacks in its own words.
    problems: isStarted ? problems : problems.filter(({ code }) => code !== 'missing-key'),
    problemAction: ({ code }) =>
      code === 'repeating-field'
        ? html`<button type="button" class="small" @click=${flatten}>Flatten the records</button>`
        : nothing,
    body: () =>
      html`${isStarted ? nothing : html`<p class="explanation">Choose the field whose values go across the page as <b>columns</b>, and any that go down it as <b>rows</b>.</p>`}
        <div class="table-parts">
          ${part('Rows', rowsPart(editor))}
          ${part('Columns', [axisRow(editor, table.across, 'Across field'), table.ranges.length ? rangeRows(editor) : nothing])}
          ${part('Figures', figuresPart(editor))}
        </div>`,
  };
}
