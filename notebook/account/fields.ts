// Boxes that a password manager understands. What is typed stays in them until it is sent.
import { html, nothing, type TemplateResult } from 'lit';
import { labelled, valueOf } from '../controls/form.ts';
import '../styles/account.css';
import { diagnosticList } from '../team/loaded.ts';

export function nameField(
  typed: { name: string },
  { fixed = false, focus = !fixed }: { fixed?: boolean; focus?: boolean } = {},
): TemplateResult {
  return labelled(
    'User name',
    html`<input
      name="username"
      autocomplete="username"
      autocapitalize="none"
      spellcheck="false"
      required
      ?readonly=${fixed}
      ?autofocus=${focus}
      .defaultValue=${fixed ? typed.name : ''}
      @input=${(event: Event) => (typed.name = valueOf(event))}
    />`,
  );
}

export function passwordField(
  label: string,
  change: (typed: string) => unknown,
  { isNew = false, focus = false, hint = '' } = {},
): TemplateResult {
  const input = html`<input
    type="password"
    aria-label=${label}
    autocomplete=${isNew ? 'new-password' : 'current-password'}
    required
    ?autofocus=${focus}
    @input=${(event: Event) => change(valueOf(event))}
  />`;
  return labelled(label, input, hint);
}

/** A password that is typed twice. */
export class NewPassword {
  private first = '';
  private second = '';

  fields(focus = false): TemplateResult {
    const hint = 'At least 12 characters. A few unrelated words make a good one.';
    return html`${passwordField('New password', (typed) => (this.first = typed), { isNew: true, focus, hint })}
    ${passwordField('New password again', (typed) => (this.second = typed), { isNew: true })}`;
  }

  get value(): string {
    if (this.first !== this.second) throw new Error('The two new passwords differ.');
    return this.first;
  }
}

export function noticeOf(message: string | undefined): unknown {
  return message ? diagnosticList([{ severity: 'error', code: 'provider', message }]) : nothing;
}
