import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { counted, grouped } from '../../core/index.ts';
import { type Envelope } from '../../layouts/index.ts';
import { valueOf } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';
import type { DocumentList } from '../engine/bursts.ts';
import { engine } from '../engine/client.ts';
import { diagnosticList, Loaded } from '../team/loaded.ts';
import { openDocument } from './document-dialog.ts';

const AT_ONCE = 8;

/** The documents of a report that the engine holds. */
class Documents extends View {
  static override properties = properties('report', 'mayDownload');
  declare report: string;
  declare mayDownload: boolean;
  private sought = '';
  private first = 0;
  private readonly list = new Loaded(this, async () => {
    const { report } = this;
    return { report, ...(await engine().listDocuments(report, this.sought, this.first, AT_ONCE)) };
  });

  private turn(first: number, sought = this.sought): void {
    [this.first, this.sought] = [first, sought];
    void this.list.reload();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('report')) this.turn(0);
  }

  private table({ report, count, envelopes }: DocumentList & { report: string }): TemplateResult {
    const hasAddresses = envelopes.some(({ to }) => to.length);
    const row = ({ number, label, fileName, to, records }: Envelope): TemplateResult =>
      html`<tr>
        <td>
          <button type="button" class="link" @click=${() => openDocument(report, number, count, this.mayDownload)}>
            ${label}
          </button>
          <small>${fileName}</small>
        </td>
        ${hasAddresses ? html`<td>${to.join(', ')}</td>` : nothing}
        <td class="numeric">${grouped(records)}</td>
      </tr>`;
    return html`<table class="plain" aria-label="Documents">
      <thead>
        <tr>
          <th>Document</th>
          ${hasAddresses ? html`<th>To</th>` : nothing}
          <th class="numeric">Records</th>
        </tr>
      </thead>
      <tbody>
        ${envelopes.map(row)}
      </tbody>
    </table>`;
  }

  private paging({ found }: DocumentList): TemplateResult {
    const { first } = this;
    return html`<input
        type="search"
        aria-label="Find a document"
        placeholder="Find"
        data-own-undo
        .value=${this.sought}
        @input=${(event: Event) => this.turn(0, valueOf(event))}
      />
      <span class="faint"
        >${found ? `${grouped(first + 1)}–${grouped(Math.min(found, first + AT_ONCE))}` : 'None'}</span
      >
      ${iconButton('chevron-up', 'Earlier documents', () => this.turn(first - AT_ONCE), { disabled: !first })}
      ${iconButton('chevron-down', 'Later documents', () => this.turn(first + AT_ONCE), { disabled: first + AT_ONCE >= found })}`;
  }

  protected override render(): unknown {
    return this.list.show((list) => {
      const { count, diagnostics, envelopes } = list;
      if (!count && diagnostics.length) return diagnosticList(diagnostics);
      return html`<div class="documents-head">
          <b role="status">${count ? counted(count, 'document') : 'No record, so no document'}</b>
          ${count > AT_ONCE || this.sought ? this.paging(list) : nothing}
        </div>
        ${envelopes.length ? this.table(list) : nothing} ${diagnosticList(diagnostics)}`;
    });
  }
}

customElements.define('ff-documents', Documents);
