import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { type Choice, labelled, selectField, textField, textInput, valueOf } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { copyText } from '../../team/parts.ts';
import { type Definition, type Secret } from './definition.ts';

const STARTS: Readonly<Record<string, Secret>> = {
  kept: { set: true },
  typed: '',
  env: { env: 'FANFOLD_SECRET_' },
  none: null,
};

/** A signing key as Standard Webhooks writes it. */
export function newSigningKey(): string {
  return `whsec_${btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(32))))}`;
}

function wayOf(secret: Secret | undefined): string {
  if (secret === undefined || secret === null) return 'none';
  return typeof secret === 'string' ? 'typed' : 'env' in secret ? 'env' : 'kept';
}

/** A secret can be replaced, but never read. `old` is the definition as it is stored. */
export function secretField(key: 'password' | 'secret', draft: Definition, old?: Definition): TemplateResult {
  const [secret, isKey] = [draft[key], key === 'secret'];
  const label = isKey ? 'Signing key' : 'Password';
  const ways: Choice[] = [
    ...(wayOf(old?.[key]) === 'kept' ? [['kept', 'Keep the stored one'] as const] : []),
    ...(isKey ? [] : [['none', 'None'] as const]),
    ['typed', isKey ? 'A new one' : 'Type it here'],
    ['env', 'From an environment variable'],
  ];
  const choose = (way: string): unknown => (draft[key] = isKey && way === 'typed' ? newSigningKey() : STARTS[way]);
  const typed = (text: string): TemplateResult =>
    isKey
      ? html`<div class="copy-box">
            ${textInput('The new signing key', text, (typed) => (draft[key] = typed.trim()), { code: true })}
            <button type="button" @click=${() => copyText(text, 'the key')}>${icon('copy')}Copy</button>
          </div>
          <small>Give it to the receiver now, or paste the receiver’s own. It is not shown again.</small>`
      : labelled(
          'The password',
          html`<input
            type="password"
            aria-label="The password"
            required
            autocomplete="new-password"
            .value=${live(text)}
            @input=${(event: Event) => (draft[key] = valueOf(event))}
          />`,
          'It is never shown again.',
        );
  const value =
    typeof secret === 'string'
      ? typed(secret)
      : secret &&
        'env' in secret &&
        textField('Variable', secret.env, (env) => (draft[key] = { env }), {
          code: true,
          hint: 'Every server and worker must have it.',
        });
  return html`${selectField(label, wayOf(secret), ways, choose)}${value ? html`<div class="whole">${value}</div>` : nothing}`;
}
