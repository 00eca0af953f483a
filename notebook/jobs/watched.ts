import { html, nothing, type ReactiveController, type ReactiveControllerHost } from 'lit';
import { Loaded } from '../team/loaded.ts';
import { hasStatus } from '../team/refusal.ts';
import { isAttended } from './attention.ts';

const BUSY_MS = 1000;
const CALM_MS = 10_000;
/** No answer, or that of a proxy or a server that is starting. */
const AWAY = [0, 502, 503, 504];

/** What the server changes by itself. It is asked for again while its view shows, and more often while it is busy. */
export class Watched<T> implements ReactiveController {
  private readonly loaded: Loaded<T>;
  private readonly isBusy: (value: T) => boolean;
  private isAway = false;
  private askedAt = Date.now();
  private timer?: ReturnType<typeof setInterval>;

  constructor(host: ReactiveControllerHost, load: () => Promise<T>, isBusy: (value: T) => boolean = () => false) {
    this.isBusy = isBusy;
    this.loaded = new Loaded(host, async () => {
      try {
        const value = await load();
        this.isAway = false;
        return value;
      } catch (thrown) {
        if (this.value === undefined || !hasStatus(thrown, ...AWAY)) throw thrown;
        this.isAway = true;
        return this.value;
      } finally {
        this.askedAt = Date.now();
      }
    });
    host.addController(this);
  }

  get value(): T | undefined {
    return this.loaded.value;
  }

  readonly reload = (): Promise<void> => this.loaded.reload();

  hostConnected(): void {
    this.timer = setInterval(() => {
      const { value, error, isLoading } = this.loaded;
      // A refusal would only be repeated.
      if (isLoading || !isAttended() || (value === undefined && !hasStatus(error, ...AWAY))) return;
      const pause = value !== undefined && this.isBusy(value) ? BUSY_MS : CALM_MS;
      if (Date.now() - this.askedAt >= pause) void this.reload();
    }, BUSY_MS / 4);
  }

  hostDisconnected(): void {
    clearInterval(this.timer);
  }

  show(draw: (value: T) => unknown): unknown {
    const notice = html`<p class="job-notice" role="status">
      The server does not answer, so this may be out of date.
    </p>`;
    return html`${this.isAway ? notice : nothing}${this.loaded.show(draw)}`;
  }
}
