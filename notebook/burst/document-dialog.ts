import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { grouped } from '../../core/index.ts';
import { type Envelope } from '../../layouts/index.ts';
import { openDialog } from '../controls/dialog.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { attempt, saveAs } from '../controls/local-files.ts';
import type { ShownDocument } from '../engine/bursts.ts';
import { engine } from '../engine/client.ts';
import { tellWarnings } from '../report/outputs.ts';
import { type PageSource } from '../report/pages.ts';
import { Loaded } from '../team/loaded.ts';

function facts({ fileName, to, subject, message }: Envelope): TemplateResult {
  const all = Object.entries({ File: fileName, To: to.join(', '), Subject: subject, Message: message?.trim() });
  return html`<dl>
    ${all.map(([name, text]) =>
      text
        ? html`<dt>${name}</dt>
            <dd>${text}</dd>`
        : nothing,
    )}
  </dl>`;
}

/** One of a report's `count` documents, as its recipient gets it, and the way to the others. */
export function openDocument(report: string, first: number, count: number, mayDownload: boolean): void {
  let number = first;
  const shown = new Loaded({ requestUpdate: () => dialog.redraw() }, () => engine().showDocument(report, number));
  const step = (by: number): void => {
    number = Math.max(1, Math.min(count, number + by));
    void shown.reload();
  };
  const download = ({ number: own, fileName }: Envelope): Promise<void> =>
    attempt('make the file', async () => {
      const { blob, warnings } = await engine().documentPdf(report, own);
      saveAs(blob, fileName);
      tellWarnings(warnings.map(({ message }) => message));
    });
  const content = ({ envelope, pages, paper }: ShownDocument): TemplateResult => {
    const source: PageSource = {
      page: (_, index) => engine().documentPage(report, envelope.number, index),
      find: (_, ...sought) => engine().findInDocument(report, envelope.number, ...sought),
    };
    const id = `${report} ${envelope.number}`;
    return html`<div class="document-head">
        <h3>${envelope.label}</h3>
        ${mayDownload ? html`<button type="button" class="small" @click=${() => download(envelope)}>${icon('download')}PDF</button>` : nothing}
      </div>
      ${facts(envelope)} ${keyed(id, html`<ff-pages .report=${{ id, pages, paper }} .source=${source}></ff-pages>`)}`;
  };
  const steps = (): TemplateResult =>
    html`<div class="document-steps">
      ${iconButton('chevron-up', 'Previous document', () => step(-1), { disabled: number === 1 })}
      <span role="status">${grouped(number)} of ${grouped(count)}</span>
      ${iconButton('chevron-down', 'Next document', () => step(1), { disabled: number === count })}
    </div>`;
  const dialog = openDialog({
    title: 'Document',
    size: 'wide',
    body: () => html`<div class="shown-document">${count > 1 ? steps() : nothing}${shown.show(content)}</div>`,
  });
}
