// The settings of each kind of destination.
import { html, type TemplateResult } from 'lit';
import { checkbox, labelled, selectField, textField, type TextOptions, valueOf } from '../../controls/form.ts';
import { numberField } from '../../jobs/number-field.ts';
import { listField } from '../../jobs/sending-fields.ts';
import { type DestinationKind } from '../../jobs/shapes.ts';
import { type Definition } from './definition.ts';
import { type Labelled, LABELS } from './labels.ts';
import { secretField } from './secret-field.ts';

type KeysOf<Value> = {
  [Key in keyof Definition]-?: Definition[Key] extends Value | undefined
    ? undefined extends Definition[Key]
      ? Key
      : never
    : never;
}[keyof Definition];

const EXISTING = { number: 'Number the new one', replace: 'Replace it', fail: 'Fail the delivery' };
const SECURITY = { starttls: 'STARTTLS', tls: 'TLS', none: 'None' };
const PORTS: Readonly<Record<string, number>> = { starttls: 587, tls: 465, none: 25 };
const SIDES = {
  '': 'As the printer is set',
  'one-sided': 'One side',
  'two-sided-long-edge': 'Both, by the long edge',
  'two-sided-short-edge': 'Both, by the short edge',
};

function whole(content: unknown): TemplateResult {
  return html`<div class="whole">${content}</div>`;
}

/** A usual port follows the encryption. */
function secureBy(draft: Definition, security: string): void {
  if (draft.port === PORTS[draft.security ?? 'starttls']) draft.port = PORTS[security];
  draft.security = security;
}

export function kindFields(draft: Definition, old?: Definition): unknown {
  const text = (key: KeysOf<string> & Labelled, options: TextOptions & { hint?: string } = {}): TemplateResult =>
    textField(LABELS[key], draft[key], (typed) => (draft[key] = typed || undefined), options);
  const number = (key: KeysOf<number> & Labelled, placeholder: number): TemplateResult =>
    numberField(LABELS[key], draft[key], (value) => (draft[key] = value), {
      placeholder,
      ...(['maxMegabytes', 'seconds'].includes(key) && { min: 0, step: 'any' }),
    });
  const choice = (key: KeysOf<string> & Labelled, words: Readonly<Record<string, string>>): TemplateResult =>
    selectField(
      LABELS[key],
      draft[key] ?? Object.keys(words)[0],
      Object.entries(words),
      (value) => (draft[key] = value || undefined),
    );
  const pem = html`<textarea
    class="code"
    rows="3"
    aria-label=${LABELS.certificate}
    placeholder="-----BEGIN CERTIFICATE-----"
    .value=${draft.certificate ?? ''}
    @input=${(event: Event) => (draft.certificate = valueOf(event) || undefined)}
  ></textarea>`;
  const more = (...fields: unknown[]): TemplateResult =>
    html`<details class="whole more-settings">
      <summary>Limits and certificate</summary>
      <div class="form">
        ${fields}${number('seconds', 30)}
        ${whole(labelled(LABELS.certificate, pem, 'For a server whose certificate no public authority has signed. No other is then trusted.'))}
      </div>
    </details>`;
  const login = (): unknown[] => [text('user'), secretField('password', draft, old)];
  const size = number('maxMegabytes', 20);
  const fields: Record<DestinationKind, () => unknown[]> = {
    inbox: () => [
      number('days', 30),
      whole(checkbox('Users may send to each other’s inboxes', draft.toOthers ?? true, (on) => (draft.toOthers = on))),
    ],
    folder: () => [
      whole(text('path', { code: true, hint: 'Its whole path. It must exist wherever jobs run.' })),
      choice('existing', EXISTING),
    ],
    mail: () => [
      whole(text('host', { placeholder: 'smtp.example.com' })),
      selectField('Encryption', draft.security ?? 'starttls', Object.entries(SECURITY), (security) =>
        secureBy(draft, security),
      ),
      number('port', PORTS[draft.security ?? 'starttls']),
      ...login(),
      text('from', { placeholder: 'reports@example.com' }),
      text('fromName'),
      whole(
        listField(
          LABELS.domains,
          draft.domains,
          (domains) => (draft.domains = domains),
          'Mail goes only to these: example.com, *.example.com, or * for any.',
        ),
      ),
      whole(text('replyTo')),
      more(size),
    ],
    printer: () => [
      whole(text('url', { code: true, placeholder: 'ipp://printer.example.com/ipp/print' })),
      ...login(),
      choice('sides', SIDES),
      more(number('maxCopies', 10)),
    ],
    webhook: () => [
      whole(text('url', { code: true, placeholder: 'https://example.com/reports' })),
      secretField('secret', draft, old),
      more(size),
    ],
  };
  return fields[draft.kind]();
}
