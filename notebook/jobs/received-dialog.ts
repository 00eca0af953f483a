import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../core/index.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { icon } from '../controls/icons.ts';
import { blobOf, path, request } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { me } from '../team/me.ts';
import { byteSize, factList, moment } from '../team/parts.ts';
import { fetchFile } from './fetch-file.ts';
import { type Received } from './shapes.ts';
import { jobPage } from './words.ts';

const MOST_SHOWN_BYTES = 500_000;
const IN_A_TAB = /^(application\/pdf|text\/html)/;
const AS_TEXT = /^(text\/(plain|csv)|application\/(json|jsonl|x-ndjson))\b/;

export function titleOf({ subject, fileName }: Received): string {
  return subject || fileName;
}

export function downloadReceived(received: Received): Promise<void> {
  return fetchFile(path`inbox/${received.id}/content`, received);
}

/** A document with its message. A short text shows in place, and a browser shows a PDF or a page itself. */
export function showReceived(received: Received): void {
  const { id, from, job, label, fileName, mediaType, size, records, message } = received;
  const address = path`inbox/${id}/content`;
  const isShown = AS_TEXT.test(mediaType) && size <= MOST_SHOWN_BYTES;
  const text = new Loaded({ requestUpdate: () => dialog.redraw() }, async () =>
    (await blobOf(request('GET', address))).text(),
  );
  const content = (all: string): TemplateResult =>
    html`<pre class="received-text code" tabindex="0" role="group" aria-label=${fileName}>
${all.replaceAll('\f', '\n')}</pre>`;
  const body = (): TemplateResult =>
    html`${factList({
        From: job && from === me()?.user.name ? html`<a href=${jobPage(job)}>A job of yours</a>` : from,
        For: label,
        File: `${fileName} · ${counted(records, 'record')} · ${byteSize(size)}`,
        Received: moment(received.receivedAt),
        'Kept until': moment(received.expiresAt),
      })}
      ${message ? html`<p class="received-message">${message}</p>` : nothing} ${isShown ? text.show(content) : nothing}
      <div class="buttons">
        ${IN_A_TAB.test(mediaType) ? html`<a class="button" href="api/v1/${address}?inline=true" target="_blank" rel="noopener">${icon('external-link')}Open in a new tab</a>` : nothing}
        <button type="button" class="primary" autofocus @click=${() => downloadReceived(received)}>
          ${icon('download')}Download
        </button>
      </div>`;
  const dialog: Dialog = openDialog({ title: titleOf(received), size: isShown ? 'wide' : undefined, body });
}
