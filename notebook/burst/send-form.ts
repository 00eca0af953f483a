import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { listed } from '../../core/index.ts';
import { checkbox, labelled, textField, valueOf } from '../controls/form.ts';
import { hasServer } from '../controls/page-server.ts';
import { properties, View } from '../controls/view.ts';
import { type DraftTransaction, isTrue } from '../document/draft.ts';
import { type Plain, set } from '../document/edits.ts';
import { type Session } from '../session/session.ts';
import { api } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { textOf } from './burst-form.ts';
import { bursts, keysOf, removeDestination, sends } from './keys.ts';

interface Offered {
  readonly name: string;
  readonly kind: string;
  readonly description: string | null;
  readonly domains?: readonly string[];
}

const KINDS: Readonly<Record<string, string | undefined>> = {
  inbox: 'An inbox',
  folder: 'A folder on the server',
  mail: 'Mail',
  printer: 'A printer',
  webhook: 'A webhook',
};

function about({ kind, description, domains = [] }: Offered): string {
  const where = domains.length && !domains.includes('*') ? `, to ${listed(domains, 'or')}` : '';
  return (description?.replace(/\.$/, '') || (KINDS[kind] ?? kind)) + where;
}

/** A named destination's keys. Without a server, or before signing in, any name can be typed. */
class SendForm extends View {
  static override properties = properties('session', 'transaction');
  declare session: Session;
  declare transaction: DraftTransaction;
  private readonly offered = new Loaded(this, async () =>
    hasServer()
      ? (await api.get<{ destinations: Offered[] }>('destinations', { quietly: true })).destinations
      : undefined,
  );

  private change(key: string, value: Plain): void {
    const path = [...this.transaction.path, 'destination', key];
    this.session.edit('where it is sent', [set(path, value)], { typing: path.join() });
  }

  /** Those that the kind of destination has a use for, and any that has a value. */
  private details(kind?: string): TemplateResult {
    const keys = keysOf(this.transaction, 'destination');
    const [isBurst, isZip] = [bursts(this.transaction), isTrue(textOf(keys.zip))];
    const where = (key: string, applies: boolean, control: TemplateResult): unknown =>
      applies || keys[key] !== undefined
        ? html`<div class=${key === 'copies' ? '' : 'whole'}>${control}</div>`
        : nothing;
    const text = (key: string, label: string, options?: Parameters<typeof textField>[3]): TemplateResult =>
      textField(label, textOf(keys[key]), (value) => this.change(key, value || undefined), options);
    const message = html`<textarea
      rows="4"
      aria-label="Message"
      .value=${live(textOf(keys.message))}
      @input=${(event: Event) => this.change('message', valueOf(event) || undefined)}
    ></textarea>`;
    const hasWords = kind !== 'folder' && kind !== 'printer';
    const hasOwn = isBurst && !isZip && keysOf(this.transaction, 'burst').to !== undefined;
    const placeholder = kind === 'inbox' ? `User names${hasOwn ? '' : '; by default, you'}` : 'Addresses';
    return html`${where('to', hasWords, text('to', hasOwn ? 'Also to' : 'To', { placeholder }))}
    ${where('subject', hasWords, text('subject', 'Subject'))}
    ${where('message', hasWords, labelled('Message', message))}
    ${where('fileName', !isBurst || isZip, text('fileName', isZip ? 'Name of the zip' : 'File name', { code: true }))}
    ${where('copies', !kind || kind === 'printer', text('copies', 'Copies', { numeric: true, placeholder: '1' }))}
    ${where(
      'zip',
      kind !== 'printer',
      checkbox(isBurst ? 'Send all in one zip' : 'Send it in a zip', isZip, (on) =>
        this.change('zip', on || undefined),
      ),
    )}`;
  }

  protected override render(): TemplateResult {
    const { session, transaction, offered } = this;
    offered.show(() => nothing);
    const name = textOf(keysOf(transaction, 'destination').name);
    const chosen = offered.value?.find((each) => each.name.toLowerCase() === name.toLowerCase());
    const unknown = offered.value && name && 'This server has no such destination for you.';
    const hint = chosen ? `${about(chosen)}. Only a job sends.` : unknown || (name && 'Only a job on a server sends.');
    const rename = (typed: string): void => {
      if (typed.trim()) this.change('name', typed.trim());
      else session.edit('where it is sent', removeDestination(transaction, 'named'));
    };
    const suggestions = (offered.value ?? []).map((each) => [each.name, about(each)] as const);
    return html`<div class="form">
      <div class="whole">
        ${textField('Send to', name, rename, { whenDone: true, placeholder: 'A destination, such as INBOX', suggestions, hint })}
      </div>
      ${sends(transaction) ? this.details(chosen?.kind) : nothing}
    </div>`;
  }
}

customElements.define('ff-send-form', SendForm);
