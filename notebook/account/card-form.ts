import { html, type TemplateResult } from 'lit';
import { properties, View } from '../controls/view.ts';
import { failure } from '../team/loaded.ts';

export interface CardOptions {
  readonly body: unknown;
  readonly submit: string;
  /** If it throws, the form says why and keeps all that was typed. */
  readonly act: () => Promise<unknown>;
}

class CardForm extends View {
  static override properties = properties('options', 'isBusy', 'thrown');
  declare options: CardOptions;
  declare private isBusy?: boolean;
  declare private thrown?: unknown;

  private async send(event: Event): Promise<void> {
    event.preventDefault();
    if (this.isBusy) return;
    [this.isBusy, this.thrown] = [true, undefined];
    await this.options.act().catch((thrown: unknown) => (this.thrown = thrown));
    this.isBusy = false;
  }

  protected override firstUpdated(): void {
    this.querySelector<HTMLElement>('[autofocus]')?.focus();
  }

  protected override render(): TemplateResult {
    const isBusy = this.isBusy ?? false;
    return html`<form class="credentials" aria-busy=${isBusy} @submit=${(event: Event) => this.send(event)}>
      ${this.options.body}${failure(this.thrown)}
      <button class="primary" aria-disabled=${isBusy}>${this.options.submit}</button>
    </form>`;
  }
}

customElements.define('ff-card-form', CardForm);

/** The form of a screen that has no other. */
export function cardForm(options: CardOptions): TemplateResult {
  return html`<ff-card-form .options=${options}></ff-card-form>`;
}

export function entrance(title: string, content: unknown): TemplateResult {
  document.title = `${title} · Fanfold`;
  return html`<main class="screen entrance">
    <div class="card">
      <h1>${title}</h1>
      ${content}
    </div>
  </main>`;
}
