// How many documents of the inbox are unread.
import { html, nothing, type TemplateResult } from 'lit';
import { View } from '../controls/view.ts';
import { api } from '../team/api.ts';
import { followMe, isTeam, me } from '../team/me.ts';
import { isAttended } from './attention.ts';

const ASKING_MS = 30_000;

const badges = new Set<UnreadBadge>();
let known = { user: '', count: 0, at: 0 };
let timer: ReturnType<typeof setInterval> | undefined;

function user(): string {
  return isTeam() ? (me()?.user.name ?? '') : 'local';
}

export function noteUnread(count: number): void {
  known = { user: user(), count, at: Date.now() };
  for (const badge of badges) badge.requestUpdate();
}

/** A count that cannot be had is no news, and opens no sign-in. */
export async function askUnread(): Promise<void> {
  const asker = user();
  if (!asker || !navigator.onLine) return;
  known = { user: asker, count: known.user === asker ? known.count : 0, at: Date.now() };
  const answer = await api
    .get<{ unread: number }>('inbox', { query: { limit: 0 }, quietly: true })
    .catch(() => undefined);
  if (answer && user() === asker) noteUnread(answer.unread);
}

function askIfDue(): void {
  if (isAttended() && (known.user !== user() || Date.now() - known.at >= ASKING_MS)) void askUnread();
}

class UnreadBadge extends View {
  private unfollow?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    badges.add(this);
    this.unfollow = followMe(() => (askIfDue(), this.requestUpdate()));
    timer ??= setInterval(() => badges.size && askIfDue(), 2000);
    askIfDue();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    badges.delete(this);
    this.unfollow?.();
  }

  protected override render(): unknown {
    const count = known.user === user() ? known.count : 0;
    return count
      ? html`<span class="unread-count">${count > 99 ? '99+' : count}<span class="hidden"> unread</span></span>`
      : nothing;
  }
}

customElements.define('ff-unread', UnreadBadge);

export function unreadBadge(): TemplateResult {
  return html`<ff-unread></ff-unread>`;
}
