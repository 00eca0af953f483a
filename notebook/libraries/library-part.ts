import { type PropertyValues } from 'lit';
import { properties, View } from '../controls/view.ts';
import { api, path } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { type Library } from './shapes.ts';

/** Shows one of a library's lists, and asks for it again whenever it is given the library anew. */
export abstract class LibraryPart<Item> extends View {
  static override properties = properties('library');
  declare library: Library;
  protected abstract readonly list: string;
  protected readonly items = new Loaded(this, () => this.load());

  protected load(): Promise<Item[]> {
    return api.get<Item[]>(this.route());
  }

  protected route(item?: string): string {
    return path`libraries/${this.library.name}/${this.list}` + (item === undefined ? '' : path`/${item}`);
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (this.hasUpdated && changed.has('library')) void this.items.reload();
  }
}
