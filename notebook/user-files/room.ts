import { html, nothing, type TemplateResult } from 'lit';
import { grouped } from '../../core/index.ts';
import type { Listing, Use } from '../engine/user-file-tasks.ts';
import { byteSize } from '../team/parts.ts';

function gauge(label: string, { used, most }: Use, written: (amount: number) => string): unknown {
  if (most === null) return nothing;
  return html`<label>
    <span>${label}: ${written(used)} of ${written(most)}</span>
    <meter min="0" max=${most || 1} high=${most * 0.85} value=${most ? used : 1}></meter>
  </label>`;
}

/** How much of each quota is used. */
export function roomUsed({ files, quota, storage }: Listing): TemplateResult {
  const isHere = files.some(({ home }) => home === 'browser');
  const warning = html`<p class="explanation">
    ${storage?.isLasting ? 'Clearing this site’s data deletes the files in this browser.' : 'This browser may delete its files when the disk runs low, and clearing the site’s data does.'}
    Export what must last.
  </p>`;
  return html`<div class="room">
      ${quota ? [gauge('Files on the server', quota.files, grouped), gauge('Records on the server', quota.records, grouped), gauge('Room on the server', quota.bytes, byteSize)] : nothing}
      ${isHere && storage ? gauge('Room in this browser', storage, byteSize) : nothing}
    </div>
    ${isHere ? warning : nothing}`;
}
