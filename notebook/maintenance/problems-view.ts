import { html, nothing, type TemplateResult } from 'lit';
import { counted, grouped } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { type Sheet } from './sheet.ts';
import { type Mark, type Work } from './work.ts';

const MOST_LISTED = 50;

/** Why the last review came to nothing. Each line leads to its cell. */
export function problemsView(work: Work, sheet: Sheet, show: (mark: Mark) => unknown): unknown {
  const { marks, unlisted } = work;
  if (!marks.length) return nothing;
  const line = (mark: Mark): TemplateResult => {
    const { id, entry, record, message } = mark;
    const isIt = (record: { id: string }): boolean => record.id === id;
    const row = sheet.isAdd ? sheet.entries.findIndex(isIt) : sheet.records.indexOf(isIt);
    const name = row < 0 ? record : `Record ${grouped(row + 1)}`;
    const button = (label: string, act: () => unknown): TemplateResult =>
      html`<button type="button" class="small" @click=${act}>${label}</button>`;
    return html`<li class="error">
      ${icon('circle-alert')}<span>${name ? html`<b>${name}.</b>` : nothing} ${message}</span>
      ${entry && row < 0 ? button('Drop its typing', () => sheet.drop([id])) : nothing}
      ${id === undefined ? nothing : button('Show', () => show(mark))}
    </li>`;
  };
  return html`<div class="maintenance-problems" role="alert">
    <b>${counted(marks.length + unlisted, 'problem')}. Nothing has been saved.</b>
    <ul class="problems" tabindex="0" aria-label="Problems">
      ${marks.slice(0, MOST_LISTED).map(line)}
    </ul>
  </div>`;
}
