import { html, nothing, type PropertyValues } from 'lit';
import { textField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';
import { Loaded } from '../team/loaded.ts';
import { fetchLocks, lockedLines } from './stored-locks.ts';

/** One more condition for a stored notebook's run. It sends each new text as a `narrow` event. */
export class NarrowBox extends View {
  static override properties = properties('library', 'name', 'transaction', 'value');
  declare library: string;
  declare name: string;
  /** By default, the last. */
  declare transaction?: string;
  declare value?: string;
  private readonly locks = new Loaded(this, () => fetchLocks(this.library, this.name));

  /** The samples are not in the store, and so have no locks to ask for. */
  private get isSample(): boolean {
    return this.library === 'samples';
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!this.isSample && (changed.has('library') || changed.has('name'))) void this.locks.reload();
  }

  private typed(text: string): void {
    this.value = text;
    this.dispatchEvent(new CustomEvent('narrow', { detail: text }));
  }

  protected override render(): unknown {
    const all = this.locks.value?.transactions ?? [];
    const lock = all.find(({ name }) => name === this.transaction) ?? all.at(-1);
    // A condition from a link must stay in view, so that it can be taken out.
    if (!this.isSample && !lock?.mayNarrow && !this.value) return nothing;
    const lines = lock ? lockedLines(lock).join(' ') : '';
    return textField('Only records where', this.value, (text) => this.typed(text), {
      code: true,
      placeholder: 'such as Total > 100',
      hint: lines && html`${icon('lock')}Within <code>${lines}</code>`,
    });
  }
}

customElements.define('fanfold-narrow-box', NarrowBox);
