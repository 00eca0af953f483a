import { html, type TemplateResult } from 'lit';
import { valueOf } from '../controls/form.ts';
import { attempt } from '../controls/local-files.ts';
import { properties, View } from '../controls/view.ts';
import { database } from '../store/database.ts';

/** Jottings that belong to the user and not to any notebook. */
export class Notepad extends View {
  static override properties = properties('text');
  declare private text?: string;

  private readonly load = (): void => {
    // A store that cannot be read says so when the first key is saved.
    database.settings.get('notepad').then(
      (stored) => (this.text = stored?.value as string | undefined),
      () => undefined,
    );
  };

  override connectedCallback(): void {
    super.connectedCallback();
    // Another tab may have written meanwhile.
    addEventListener('focus', this.load);
    this.load();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('focus', this.load);
  }

  protected override render(): TemplateResult {
    const save = (event: Event): Promise<void> =>
      attempt('keep the notepad', () => database.settings.put({ key: 'notepad', value: (this.text = valueOf(event)) }));
    return html`<h2>Notepad</h2>
      <textarea
        aria-label="Notepad"
        placeholder="For yourself. It stays in this browser, with every notebook."
        data-own-undo
        .value=${this.text ?? ''}
        @input=${save}
      ></textarea>`;
  }
}

customElements.define('ff-notepad', Notepad);
