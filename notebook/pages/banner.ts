import { html, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';

/** A line under the top bar. Its first button is the usual way out. */
export function banner(
  message: string,
  buttons: readonly (readonly [label: string, act: () => unknown])[],
  kind: 'error' | 'info' = 'error',
): TemplateResult {
  const isError = kind === 'error';
  return html`<div class="banner ${kind}" role=${isError ? 'alert' : 'status'}>
    ${icon(isError ? 'circle-alert' : 'info')}<span>${message}</span>${buttons.map(([label, act], i) => html`<button type="button" class=${i || !isError ? '' : 'primary'} @click=${() => act()}>${label}</button>`)}
  </div>`;
}
