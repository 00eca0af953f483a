import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { checkbox, type Choice, labelled, selectField, textField, valueOf } from '../controls/form.ts';
import { isTeam } from '../team/me.ts';
import { numberField } from './number-field.ts';
import { type Destination, type DestinationKind, type Sending } from './shapes.ts';
import { KINDS } from './words.ts';

/** What each kind has a use for, besides the file's name and `zip`. */
const TAKES: Readonly<Record<DestinationKind, readonly (keyof Sending)[]>> = {
  inbox: ['to', 'subject', 'message'],
  mail: ['to', 'subject', 'message'],
  webhook: ['to', 'subject', 'message'],
  folder: [],
  printer: ['copies'],
};

/** Names or addresses, with commas, semicolons or line breaks between them. */
export function itemsIn(text: string): string[] {
  return text
    .split(/[,;\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

/** As an attribute, the value leaves alone what is being typed, such as a comma at the end. */
export function listField(
  label: string,
  items: readonly string[] = [],
  change: (items: string[]) => unknown,
  hint?: string,
): TemplateResult {
  const box = html`<input
    aria-label=${label}
    autocomplete="off"
    spellcheck="false"
    value=${items.join(', ')}
    @input=${(event: Event) => change(itemsIn(valueOf(event)))}
  />`;
  return labelled(label, box, hint);
}

function details(sending: Sending, { kind, domains = [] }: Destination): TemplateResult {
  const text = (key: 'subject' | 'fileName', label: string, hint?: string): TemplateResult =>
    textField(label, sending[key], (typed) => (sending[key] = typed || undefined), { hint });
  const within = domains.length && !domains.includes('*') ? ` in ${domains.join(', ')}` : '';
  const whom =
    kind === 'inbox'
      ? 'Users’ names, with commas between. Without any, it is the job’s own user.'
      : `Addresses${within}, with commas between. A burst adds its own.`;
  const message = html`<textarea
    aria-label="Message"
    rows="3"
    .value=${sending.message ?? ''}
    @input=${(event: Event) => (sending.message = valueOf(event) || undefined)}
  ></textarea>`;
  const hasRecipients = kind === 'mail' || (kind === 'inbox' && isTeam()) || sending.to;
  return html`${hasRecipients ? html`<div class="whole">${listField('To', sending.to, (to) => (sending.to = to.length ? to : undefined), whom)}</div>` : nothing}
  ${TAKES[kind].includes('subject') ? text('subject', 'Subject', 'It may name an input or a group’s field, as {FIELD}.') : nothing}
  ${kind === 'printer' ? numberField('Copies', sending.copies, (copies) => (sending.copies = copies), { placeholder: 1 }) : text('fileName', 'File name', 'Without its ending.')}
  ${TAKES[kind].includes('message') ? html`<div class="whole">${labelled('Message', message)}</div>` : nothing}
  ${kind === 'printer' ? nothing : html`<div class="whole">${checkbox('Send all as one zip', sending.zip ?? false, (on) => (sending.zip = on || undefined))}</div>`}`;
}

/** What was typed for another destination stays only if this one has a use for it. */
function sendingTo(before: Sending | undefined, old: Destination | undefined, { name, kind }: Destination): Sending {
  const keys = [...TAKES[kind], ...(kind === 'printer' ? [] : ['fileName', 'zip'])];
  const kept = Object.entries(before ?? {}).filter(
    ([key]) => keys.includes(key) && (key !== 'to' || old?.kind === kind),
  );
  return { ...Object.fromEntries(kept), name };
}

/** `unset` says what holds without a choice. */
export function sendingFields(
  holder: { destination?: Sending },
  offered: readonly Destination[],
  unset: string,
): TemplateResult {
  const sending = holder.destination;
  const named = (name?: string): Destination | undefined => offered.find((each) => each.name === name);
  const chosen = named(sending?.name);
  const choices = offered.map(({ name, kind, description }): Choice => [
    name,
    `${name}: ${description || KINDS[kind]}`,
  ]);
  const choose = (name: string): void => {
    const next = named(name);
    holder.destination = next && sendingTo(sending, chosen, next);
  };
  return html`<div class="whole">${selectField('Destination', sending?.name, [['', unset], ...choices], choose)}</div>
    ${sending && chosen ? keyed(chosen, details(sending, chosen)) : nothing}`;
}
