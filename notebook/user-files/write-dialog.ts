// Shows what a transaction would write to its destination, and then writes just that.
import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { counted, grouped, nameKey, receiptText } from '../../core/index.ts';
import '../controls/data-grid.ts';
import { type GridSource } from '../controls/data-grid.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import type { Writing } from '../engine/destinations.ts';
import { outgoingReport } from '../report/current.ts';
import type { Session } from '../session/session.ts';
import { newId } from '../store/database.ts';
import { diagnosticList, failure, Loaded } from '../team/loaded.ts';
import { gridColumns } from './columns.ts';
import { homeField } from './home-field.ts';
import { AT_HOME } from './shapes.ts';
import { changing, homes, task } from './tasks.ts';
import { pageOf } from './words.ts';

const ROWS_IN_VIEW = 8;

function outcomeInWords({ file, home, mode, count, before }: Writing): TemplateResult {
  const [records, where] = [counted(count, 'record'), html`<b>${file}</b>, ${AT_HOME[home]}`];
  if (!before) return html`This makes the user file ${where}, with ${records}.`;
  if (mode === 'append')
    return html`This adds ${records} to ${where}. It will then have ${grouped(before.count + count)}.`;
  return html`This replaces the ${counted(before.count, 'record')} of ${where}, by ${records}.`;
}

/** The fields in which the file and the transaction differ. */
function layouts({ file, fields, before }: Writing): unknown {
  const own = before?.fields ?? fields;
  const formatIn = (all: Writing['fields'], name: string): string | undefined =>
    all.find((field) => nameKey(field.name) === nameKey(name))?.format;
  const names = [...own, ...fields.filter(({ name }) => !formatIn(own, name))].map(({ name }) => name);
  const rows = names.map((name) => [name, formatIn(own, name), formatIn(fields, name)]).filter(([, a, b]) => a !== b);
  const cell = (format?: string): TemplateResult => html`<td>${format ? html`<code>${format}</code>` : 'missing'}</td>`;
  if (!rows.length) return nothing;
  return html`<table class="plain" aria-label="Fields that differ">
    <thead>
      <tr>
        <th>Field</th>
        <th>In ${file}</th>
        <th>In this transaction</th>
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        ([name, a, b]) =>
          html`<tr>
            <td>${name}</td>
            ${cell(a)}${cell(b)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

function records({ id, fields, count }: Writing): unknown {
  const source: GridSource = {
    key: id,
    label: 'Records to write',
    count,
    columns: gridColumns(fields),
    load: (first, rows) => task('writingRows', id, first, rows),
  };
  const height = `${48 + 26 * Math.min(ROWS_IN_VIEW, count)}px`;
  return count ? html`<ff-data-grid .source=${source} style=${styleMap({ height })}></ff-data-grid>` : nothing;
}

export function writeDialog(session: Session, transaction: DraftTransaction): void {
  const form = { home: homes()[0] };
  let [isBusy, thrown]: [boolean, unknown?] = [false];
  const preview = new Loaded({ requestUpdate: () => dialog.redraw() }, async () => {
    const { id } = await outgoingReport(session, transaction);
    return task('prepareWriting', id, newId(), homes(), form.home);
  });
  const again = (): Promise<void> => ((thrown = undefined), preview.reload());
  const write = async (writing: Writing): Promise<void> => {
    if (isBusy || preview.isLoading) return;
    [isBusy, thrown] = [true, undefined];
    dialog.redraw();
    const file = { name: writing.file, home: writing.home };
    try {
      const receipt = await changing(file, task('write', writing.id));
      dialog.close();
      toast(receiptText(receipt), { label: 'Show the file', act: () => (location.hash = pageOf(file)) });
    } catch (error) {
      [isBusy, thrown] = [false, error];
      // After a lost answer, the same key makes a second try safe. A changed file needs a new look.
      if ((error as { code?: string }).code === 'stale-revision') await preview.reload();
      dialog.redraw();
    }
  };
  const replace = (): Promise<void> => {
    session.edit('the destination', [set([...transaction.path, 'destination', 'mode'], 'replace')]);
    return again();
  };
  const body = (writing: Writing): TemplateResult => {
    const { refusal, before, mode, warnings } = writing;
    const isOtherLayout = mode === 'append' && refusal?.some(({ code }) => code.includes('layout'));
    const verb = before ? (mode === 'append' ? 'Append' : 'Replace') : 'Write';
    const button = html`<button
      type="button"
      class=${verb === 'Replace' ? 'danger' : 'primary'}
      aria-disabled=${isBusy}
      @click=${() => write(writing)}
    >
      ${verb}
    </button>`;
    return html`<div class="file-form write-preview">
        <p role="status">
          ${refusal ? html`Nothing can be written to <b>${writing.file}</b> as things stand.` : outcomeInWords(writing)}
        </p>
        ${before ? nothing : html`<div class="form thirds" @change=${again}>${homeField(form)}</div>`}
        ${diagnosticList([...(refusal ?? []), ...warnings])}
        ${isOtherLayout || mode === 'replace' ? layouts(writing) : nothing}
        ${isOtherLayout ? nothing : records(writing)} ${failure(thrown)}
      </div>
      <div class="buttons">
        ${before && !refusal ? html`<span class="explanation">It can be undone, until the file’s next change.</span>` : nothing}
        <button type="button" @click=${dialog.close}>Cancel</button>
        ${isOtherLayout ? html`<button type="button" @click=${replace}>Replace the file instead…</button>` : nothing}
        ${refusal ? nothing : button}
      </div>`;
  };
  const dialog: Dialog = openDialog({
    title: `Write ${transaction.name} to its destination`,
    size: 'wide',
    body: () => html`${preview.show(body)}`,
  });
}
