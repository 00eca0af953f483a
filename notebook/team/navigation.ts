import { html, nothing, type TemplateResult } from 'lit';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { hasServer } from '../controls/page-server.ts';
import { View } from '../controls/view.ts';
import { unreadBadge } from '../jobs/unread.ts';
import { followMe, isTeam, loadMe, me, signInAgain } from './me.ts';
import { placeOf } from './place.ts';

/** Each with the screens that count as its own. */
const SECTIONS = [
  ['Notebooks', '#/', [undefined]],
  ['User files', '#/user-files', ['user-files']],
  ['Libraries', '#/libraries', ['libraries', 'library', 'run']],
  ['Jobs', '#/jobs', ['jobs']],
  ['Administration', '#/admin', ['admin']],
] as const;

function userMenu(): MenuEntry[] {
  const signOut = async (): Promise<void> => (await import('../account/sign-out.ts')).signOut();
  return [
    { label: 'Your account', act: () => (location.hash = '#/account') },
    { label: 'Sign out', act: () => attempt('sign out', signOut) },
  ];
}

/** The links of the top bar, and who is signed in. */
export class Navigation extends View {
  private unfollow?: () => void;
  private isKnown = false;

  override connectedCallback(): void {
    super.connectedCallback();
    this.unfollow = followMe(() => this.requestUpdate());
    if (isTeam())
      void loadMe()
        .catch(() => undefined)
        .then(() => ((this.isKnown = true), this.requestUpdate()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unfollow?.();
  }

  private user(): unknown {
    const user = me()?.user;
    if (!isTeam() || !(user ?? this.isKnown)) return nothing;
    if (!user) return html`<button type="button" @click=${signInAgain}>${icon('log-in')}Sign in</button>`;
    const name = html`${icon('user')}<span>${user.fullName || user.name}</span>${icon('chevron-down')}`;
    return menuButton('Your account', userMenu, name, 'quiet user');
  }

  protected override render(): TemplateResult {
    const here = placeOf(location.hash).parts.at(0);
    const administers = !isTeam() || me()?.user.administrator;
    const hidden = hasServer() ? (administers ? [] : ['#/admin']) : ['#/libraries', '#/jobs', '#/admin'];
    const links = SECTIONS.filter(([, address]) => !hidden.includes(address)).map(
      ([label, address, screens]) =>
        html`<a href=${address} aria-current=${screens.some((each) => each === here) ? 'page' : nothing}
          >${label}${address === '#/jobs' ? unreadBadge() : nothing}</a
        >`,
    );
    return html`<nav aria-label="Sections">${links}</nav>
      ${this.user()}`;
  }
}

customElements.define('ff-navigation', Navigation);
