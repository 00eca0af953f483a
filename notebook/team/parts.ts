// Small pieces that the server's screens share.
import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { when } from '../pages/when.ts';

/** A screen's or a tab's heading, with its buttons at the right. It also names the browser's tab. */
export function screenHead(title: string, explanation?: unknown, buttons?: unknown): TemplateResult {
  document.title = `${title} · Fanfold`;
  return html`<div class="screen-head">
    <div>
      <h1>${title}</h1>
      ${explanation ? html`<p class="explanation">${explanation}</p>` : nothing}
    </div>
    ${buttons}
  </div>`;
}

export function moment(iso: string | null | undefined): unknown {
  return iso ? html`<time datetime=${iso} title=${iso}>${when(Date.parse(iso))}</time>` : nothing;
}

/** Facts without a value are left out. */
export function factList(facts: Readonly<Record<string, unknown>>): TemplateResult {
  const known = Object.entries(facts).filter(([, value]) => value !== null && value !== undefined && value !== '');
  return html`<dl class="fact-list">
    ${known.map(
      ([name, value]) =>
        html`<dt>${name}</dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;
}

export function byteSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  const size = (bytes / 1000 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 });
  return `${size} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

export function copyText(text: string, what: string): Promise<void> {
  return attempt(`copy ${what}`, async () => {
    if (!isSecureContext) throw new Error(`A page without TLS has no clipboard. Copy it from here: ${text}`);
    await navigator.clipboard.writeText(text);
    toast(`Copied ${what}.`);
  });
}

/** A link or a secret to take elsewhere. */
export function copyBox(label: string, text: string): TemplateResult {
  const selectAll = ({ target }: Event): void => (target as HTMLInputElement).select();
  return html`<div class="copy-box">
    <input class="code" readonly aria-label=${label} .value=${text} @focus=${selectAll} />
    <button type="button" aria-label="Copy: ${label}" @click=${() => copyText(text, 'it')}>${icon('copy')}Copy</button>
  </div>`;
}
