import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { counted, type FormField, grouped, type Preview, type RecordChange } from '../../core/index.ts';
import { box, DataGrid, type PlacedColumn } from '../controls/data-grid.ts';
import { properties } from '../controls/view.ts';
import { diagnosticList } from '../team/loaded.ts';
import { actionBar, banner, columnOf, valueOrEmpty } from './parts.ts';
import { shown } from './sheet.ts';
import { type Review, type Work } from './work.ts';

const VERBS = {
  add: ['Add', 'added to'],
  update: ['Update', 'updated in'],
  delete: ['Delete', 'deleted from'],
} as const;

function differs({ before, after }: RecordChange, field: FormField): boolean {
  return before !== undefined && after !== undefined && shown(before, field) !== shown(after, field);
}

function textOf(change: RecordChange, field: FormField): string {
  const { before, after } = change;
  if (!differs(change, field)) return shown(after ?? before, field);
  return `${shown(before, field) || 'empty'} → ${shown(after, field) || 'empty'}`;
}

/** What changes must not be out of sight in a wide form, so it comes straight after the first two fields. */
function inReviewOrder({ fields, changes }: Preview): FormField[] {
  const rank = (field: FormField): number =>
    fields.indexOf(field) < 2 ? 0 : changes.some((change) => differs(change, field)) ? 1 : 2;
  return fields.toSorted((a, b) => rank(a) - rank(b));
}

class ReviewGrid extends DataGrid {
  static override properties = properties('review');
  declare review: Review;
  private fields: readonly FormField[] = [];

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('review')) {
      const { preview, changes } = this.review;
      this.fields = inReviewOrder(preview);
      const widths = (field: FormField): string[] => preview.changes.map((change) => textOf(change, field));
      changed.set('source', this.source);
      this.source = {
        key: preview.digest,
        label: 'Before and after',
        count: preview.count,
        columns: this.fields.map((field) => columnOf(field, widths(field))),
        load: async (first, count) => {
          await changes.load(first, count);
          return Array.from({ length: count }, (_, i) => [String(first + i + 1)]);
        },
      };
    }
    super.willUpdate(changed);
  }

  protected override cell(row: number, column: PlacedColumn): TemplateResult {
    const [change, field] = [this.review.changes.at(row), this.fields[column.index]];
    if (!change || !differs(change, field)) return super.cell(row, column, change && textOf(change, field));
    return html`<div
      role="cell"
      aria-colindex=${column.index + 2}
      class="differs ${column.numeric ? 'numeric' : ''}"
      style=${box(column)}
      title=${textOf(change, field)}
    >
      <del>${valueOrEmpty(shown(change.before, field))}</del> → <ins>${valueOrEmpty(shown(change.after, field))}</ins>
    </div>`;
  }
}

customElements.define('ff-review-grid', ReviewGrid);

/** One record reads better down the page. */
function oneRecord({ fields, changes: [change] }: Preview): TemplateResult {
  const sides = (['before', 'after'] as const).filter((side) => change[side]);
  const row = (field: FormField): TemplateResult =>
    html`<tr>
      <th scope="row">${field.heading}${field.calculated ? html` <small>calculated</small>` : nothing}</th>
      ${sides.map(
        (side) =>
          html`<td class=${differs(change, field) && side === 'after' ? 'differs' : ''}>
            ${valueOrEmpty(shown(change[side], field))}
          </td>`,
      )}
    </tr>`;
  return html`<div class="maintenance-scroll" tabindex="0" role="group" aria-label="Before and after" data-start>
    <table class="comparison">
      <thead>
        <tr>
          <th scope="col">Field</th>
          ${sides.map((side) => html`<th scope="col">${side === 'before' ? 'Before' : 'After'}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${fields.map(row)}
      </tbody>
    </table>
  </div>`;
}

/** The before and after of a change, and the button that makes it. */
export function reviewView(work: Work, review: Review): TemplateResult {
  const { preview, isRenewed, warnings } = review;
  const [{ count, kind }, file] = [preview, work.sheet?.form.file];
  const [verb, participle] = VERBS[kind];
  const state = count ? `${counted(count, 'record')} will be ${participle} ${file}.` : 'No record would change.';
  const renewed = 'This is no longer the change that you saw, so nothing was saved. Here it is as it would be now.';
  const isUnsure = work.failure !== undefined && work.typed.key !== undefined;
  return html`${isRenewed ? banner('warning', renewed) : nothing}
    <h4 class="maintenance-title">${state}</h4>
    ${diagnosticList(warnings)}
    ${count > 1 ? html`<ff-review-grid .review=${review}></ff-review-grid>` : count ? oneRecord(preview) : html`<div class="maintenance-scroll"></div>`}
    ${actionBar(
      work,
      isUnsure ? 'There is no receipt. Trying again cannot make the change twice.' : 'Nothing has been saved yet.',
      html`<button type="button" ?disabled=${work.doing !== undefined} @click=${() => work.back()}>Back</button>
        <button
          type="button"
          class=${kind === 'delete' ? 'danger' : 'primary'}
          data-onward
          ?disabled=${!count}
          aria-disabled=${work.doing !== undefined}
          @click=${() => work.commit()}
        >
          ${isUnsure ? 'Try again' : `${verb} ${count === 1 ? 'the record' : `${grouped(count)} records`}`}
        </button>`,
    )}`;
}
