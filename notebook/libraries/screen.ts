import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { textInput } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';
import { Loaded } from '../team/loaded.ts';
import { me } from '../team/me.ts';
import { screenHead } from '../team/parts.ts';
import { addressOf, keepInAddress, type Place } from '../team/place.ts';
import { libraryTitle, ownLibrary } from './addresses.ts';
import './applications.ts';
import './bin.ts';
import { librariesInOrder } from './destination.ts';
import './notebook-list.ts';
import { type Library } from './shapes.ts';

const ICONS = { private: 'user', common: 'users', public: 'globe' };

function about({ kind, name, owner, description, mayWrite }: Library): string {
  const kinds = {
    private:
      name === ownLibrary() ? 'Private: only you and administrators see it.' : `The private library of ${owner}.`,
    common: 'Common: all its members can change it.',
    public: `Public: everyone can use it${mayWrite ? ', and administrators fill it' : ', and copy from it'}.`,
  };
  return [kinds[kind], description].filter(Boolean).join(' ');
}

/** The libraries at the side, and the contents of one, or the notebooks of all. */
class LibrariesScreen extends View {
  static override properties = properties('words');
  declare place: Place;
  declare private words?: string;
  private readonly libraries = new Loaded(this, librariesInOrder);

  override connectedCallback(): void {
    super.connectedCallback();
    this.words = this.place.query.get('q') ?? '';
    addEventListener('library-changed', this.changed);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('library-changed', this.changed);
  }

  /** Each new list of libraries makes the parts ask again. */
  private readonly changed = (): void => void this.libraries.reload();

  private side(all: readonly Library[], shown?: Library): TemplateResult {
    const link = (library: Library): TemplateResult =>
      html`<a href=${addressOf('libraries', library.name)} aria-current=${library === shown ? 'page' : nothing}
        >${icon(ICONS[library.kind])}<span class="name">${libraryTitle(library.name)}</span
        ><small>${library.notebooks}</small></a
      >`;
    const others = all.filter(({ kind, name }) => kind === 'private' && name !== ownLibrary());
    return html`<nav class="side" aria-label="Libraries">
      <a href="#/libraries" aria-current=${this.place.parts.length ? nothing : 'page'}
        >${icon('book-open')}<span class="name">All libraries</span></a
      >
      ${all.filter((each) => !others.includes(each)).map(link)}
      ${
        others.length
          ? html`<details ?open=${others.some((each) => each === shown)}>
              <summary>Others' private libraries</summary>
              ${others.map(link)}
            </details>`
          : nothing
      }
      ${me()?.user.administrator ? html`<a class="faint" href="#/admin/libraries">${icon('settings')}Manage libraries</a>` : nothing}
    </nav>`;
  }

  private contents(all: readonly Library[], library?: Library): TemplateResult {
    const search = (words: string): void => keepInAddress({ q: (this.words = words) });
    const box = textInput('Search the notebooks', this.words, search, {
      type: 'search',
      placeholder: 'Search names, titles, notes and files',
    });
    const head = library
      ? screenHead(libraryTitle(library.name), about(library), box)
      : screenHead('All libraries', 'The notebooks that you can run, copy or change.', box);
    const more = html`<ff-applications .library=${library}></ff-applications
      ><ff-library-bin .library=${library}></ff-library-bin>`;
    return html`${head}<ff-library-notebooks
        .libraries=${all}
        .library=${library}
        .words=${this.words}
      ></ff-library-notebooks>
      ${library && library.name !== 'samples' ? keyed(library.name, more) : nothing}`;
  }

  protected override render(): TemplateResult {
    const wanted = this.place.parts.at(0)?.replace(/^~$/, ownLibrary);
    const draw = (all: readonly Library[]): TemplateResult => {
      const library = all.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase());
      const unknown = html`<div class="empty">
        <h1>There is no library ${wanted}</h1>
        <p>It may have been renamed, or you may not be one of its members.</p>
      </div>`;
      return html`${this.side(all, library)}
        <main>${wanted && !library ? unknown : this.contents(all, library)}</main>`;
    };
    return html`<div class="screen ${this.libraries.value ? 'with-side libraries' : ''}">
      ${this.libraries.show(draw)}
    </div>`;
  }
}

customElements.define('ff-libraries', LibrariesScreen);

export function screen(place: Place): unknown {
  return html`<ff-libraries .place=${place}></ff-libraries>`;
}
