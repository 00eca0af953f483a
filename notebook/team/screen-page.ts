import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';
import { siteBar } from '../pages/site-bar.ts';
import { failure } from './loaded.ts';
import { followMe, loadMe, me, signInAgain } from './me.ts';
import { placeOf } from './place.ts';
import { screenAt } from './screens.ts';

/** The frame of a screen that needs the server: the top bar, the sign-in before it, and its code. */
export class ScreenPage extends View {
  static override properties = properties('content');
  declare address: string;
  declare private content?: unknown;
  private shownTo?: string;
  private unfollow?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    void this.open(true).then(() => {
      // Nothing that one user was shown stays for the next.
      if (this.isConnected) this.unfollow = followMe(() => me()?.user.name === this.shownTo || void this.open(false));
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unfollow?.();
  }

  private async open(asks: boolean): Promise<void> {
    const entry = screenAt(this.address);
    if (!entry || (entry.isOpen && !asks)) return;
    document.title = 'Fanfold';
    this.content = nothing;
    try {
      const [{ screen }, user] = await Promise.all([entry.load(), entry.isOpen ? undefined : loadMe()]);
      const { parts, query } = placeOf(asks ? this.address : location.hash);
      const isAllowed = user ?? entry.isOpen;
      this.shownTo = user?.user.name;
      this.content = isAllowed ? screen({ parts: parts.slice(1), query }) : signedOut();
      if (!isAllowed && asks && this.isConnected) void signInAgain();
    } catch (thrown) {
      this.content = html`<main class="screen">${failure(thrown, () => this.open(true))}</main>`;
    }
  }

  protected override render(): TemplateResult {
    return html`${siteBar()}${this.content}`;
  }
}

export function signedOut(): TemplateResult {
  return html`<main class="screen">
    <div class="empty">
      <h1>Sign in to see this page</h1>
      <p>The notebooks in <a href="#/">this browser</a> need no login.</p>
      <button type="button" class="primary" @click=${signInAgain}>${icon('log-in')}Sign in</button>
    </div>
  </main>`;
}

customElements.define('ff-screen', ScreenPage);
