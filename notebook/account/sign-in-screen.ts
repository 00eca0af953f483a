import { html } from 'lit';
import { properties, View } from '../controls/view.ts';
import { api } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { loadMe } from '../team/me.ts';
import { type Place } from '../team/place.ts';
import { cardForm, entrance } from './card-form.ts';
import { Credentials, wayBack } from './credentials.ts';
import { type Offer } from './shapes.ts';

class SignInScreen extends View {
  static override properties = properties('query');
  declare query: URLSearchParams;
  private readonly credentials = new Credentials();
  private readonly offer = new Loaded(this, async () => {
    const [offer, user] = await Promise.all([api.get<Offer>('login'), loadMe()]);
    const isIn = user !== undefined && !offer.notice;
    if (isIn) this.goOn();
    return { ...offer, isIn };
  });

  private goOn(): void {
    // By now the tab that is waiting has heard of it.
    if (this.query.has('beside')) close();
    else location.replace(wayBack(this.query.get('then')));
  }

  private form(offer: Offer): unknown {
    return cardForm({
      body: this.credentials.fields(offer, wayBack(this.query.get('then'))),
      submit: 'Sign in',
      act: async () => {
        await this.credentials.send();
        await loadMe(true);
        this.goOn();
      },
    });
  }

  protected override render(): unknown {
    const done = html`<p>You are signed in, and can close this tab.</p>`;
    const forgotten = html`<p class="explanation">Forgotten your password? An administrator can send you a link.</p>`;
    return entrance(
      'Sign in',
      this.offer.show((offer) => (offer.isIn ? done : html`${this.form(offer)}${forgotten}`)),
    );
  }
}

customElements.define('ff-sign-in', SignInScreen);

export function screen({ query }: Place): unknown {
  return html`<ff-sign-in .query=${query}></ff-sign-in>`;
}
