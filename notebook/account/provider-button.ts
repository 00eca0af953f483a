import { html, type TemplateResult } from 'lit';
import { properties, View } from '../controls/view.ts';
import { api } from '../team/api.ts';
import { failure } from '../team/loaded.ts';

export interface Trip {
  readonly label: string;
  /** The route that starts it, and what that is sent. */
  readonly route: string;
  readonly body?: object;
  /** In a tab of its own, so that this one keeps its work. */
  readonly isBeside?: boolean;
}

async function travel({ route, body, isBeside }: Trip): Promise<void> {
  // A browser lets a tab open only at the click itself.
  const tab = isBeside ? open() : window;
  if (!tab) throw new Error('The browser did not open a tab for the provider. Allow pop-ups for this site.');
  try {
    if (isBeside) tab.opener = null;
    tab.location.href = (await api.post<{ url: string }>(route, body)).url;
  } catch (thrown) {
    if (isBeside) tab.close();
    throw thrown;
  }
}

class ProviderButton extends View {
  static override properties = properties('trip', 'thrown');
  declare trip: Trip;
  declare private thrown?: unknown;

  protected override render(): TemplateResult {
    const go = (): unknown => (
      (this.thrown = undefined),
      travel(this.trip).catch((thrown: unknown) => (this.thrown = thrown))
    );
    return html`<button type="button" @click=${go}>${this.trip.label}</button>${failure(this.thrown)}`;
  }
}

customElements.define('ff-provider-button', ProviderButton);

export function providerButton(trip: Trip): TemplateResult {
  return html`<ff-provider-button .trip=${trip}></ff-provider-button>`;
}

/** The button above a form for a password. */
export function providerOrPassword(provider: string | undefined, body: object, isBeside = false): unknown {
  const trip = { label: `Sign in with ${provider ?? ''}`, route: 'openid/start', body, isBeside };
  return (
    provider &&
    html`${providerButton(trip)}
      <p class="or">or with a password</p>`
  );
}
