import { html } from 'lit';
import { View } from '../controls/view.ts';
import { editorOf, routeOf } from '../libraries/addresses.ts';
import { type Outline } from '../libraries/shapes.ts';
import { api } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { type Place } from '../team/place.ts';
import { hasStatus } from '../team/refusal.ts';
import { Order } from './order.ts';
import './run-page.ts';

class RunScreen extends View {
  declare place: Place;
  private readonly order = new Loaded(this, async () => {
    const { parts, query } = this.place;
    const route = `${routeOf({ library: parts[0] ?? '~', name: parts[1] ?? '' })}/outline`;
    return new Order(await api.get<Outline>(route, { query: { version: query.get('version') ?? undefined } }), query);
  });

  protected override render(): unknown {
    const content = this.order.show((order) => html`<ff-run .order=${order}></ff-run>`);
    if (this.order.value) return content;
    const [{ error }, [library, name]] = [this.order, this.place.parts];
    const way =
      hasStatus(error, 404) && error.code === 'no-version'
        ? html`<a href=${editorOf({ library, name })}>Open the notebook</a>`
        : html`<a href="#/libraries">Look for it in the libraries</a>`;
    return html`<main class="screen">${content}${hasStatus(error, 404) ? html`<p>${way}</p>` : ''}</main>`;
  }
}

customElements.define('ff-run-screen', RunScreen);

export function screen(place: Place): unknown {
  return html`<ff-run-screen .place=${place}></ff-run-screen>`;
}
