import { entryOf } from '../document/draft.ts';
import { pathsIn } from '../session/export.ts';
import type { Session } from '../session/session.ts';
import { type Content, type Origin } from '../store/database.ts';
import { isSame } from '../store/notebooks.ts';
import { api } from '../team/api.ts';
import { needSignedInAs } from '../team/me.ts';
import { hasStatus } from '../team/refusal.ts';
import { routeOf } from './addresses.ts';
import { combined } from './combine.ts';
import { dataPaths, send, type Sending } from './parcel.ts';
import { type Entry, type Fetched, type Saved } from './shapes.ts';
import { dropIfSent, offerAttachments, originOf, ownData, putInBin } from './working-copy.ts';

export type Trouble =
  | { readonly is: 'stale'; readonly theirs: Fetched }
  | { readonly is: 'gone' }
  | { readonly is: 'failed'; readonly reason: string; readonly retry: () => unknown };

/** Ties an open notebook to its place in a library. */
export class LibraryLink {
  origin: Origin;
  /** Unknown while the server is away, or no longer shows the notebook. */
  entry?: Entry;
  mayTakeData = true;
  trouble?: Trouble;
  isSending = false;
  private readonly session: Session;

  constructor(session: Session, origin: Origin) {
    this.session = session;
    this.origin = origin;
  }

  /** Whether this browser has edits that the library lacks. */
  get isChanged(): boolean {
    return !isSame(this.session.content, this.origin.base);
  }

  /** A template's files stay without data, whatever is dropped in to try it out. */
  get withheld(): Set<string> {
    const { base, attached } = this.origin;
    const before = pathsIn(base);
    const isTemplate = before.size > 0 && !Object.keys(attached).length;
    const isWithheld = (path: string): boolean => isTemplate || (before.has(path) && !entryOf(attached, path));
    return new Set(dataPaths(this.session.content).filter(isWithheld));
  }

  /** Their content, in which data that came from here is known by the id that it has here. */
  theirOrigin(theirs: Fetched): Origin {
    const origin = originOf(theirs);
    const own = Object.values(this.origin.attached);
    const attached = Object.entries(origin.attached).map(
      ([path, each]) => [path, own.find(({ hash }) => hash === each.hash) ?? each] as const,
    );
    const ids = Object.fromEntries(attached.map(([path, { id }]) => [path, id]));
    const data = { ...ownData(this.origin.base, this.origin), ...ids };
    return { ...origin, base: { text: theirs.text, data }, attached: Object.fromEntries(attached) };
  }

  combinedWith(theirs: Fetched): Content | undefined {
    return combined(this.origin.base, this.session.content, this.theirOrigin(theirs).base);
  }

  /** Takes over what another tab knows of the library. */
  follow(origin: Origin): void {
    const isNews = origin.etag !== this.origin.etag;
    this.origin = origin;
    if (isNews) void this.refresh();
  }

  private rebase(origin: Origin): void {
    const isNews = origin.etag !== this.origin.etag || !isSame(origin.base, this.origin.base);
    this.trouble = undefined;
    if (isNews) this.origin = origin;
    if (isNews && this.session.saver.state.is !== 'untouched') void this.session.saver.save();
    this.session.notify();
  }

  /** Takes note of what the library has now. Only if both sides have changed is there a choice to make. */
  meet(theirs: Fetched): void {
    const { session } = this;
    const origin = this.theirOrigin(theirs);
    [this.entry, this.mayTakeData] = [theirs, theirs.mayTakeData];
    for (const content of [session.content, origin.base]) offerAttachments(theirs, content, theirs.mayTakeData);
    if (isSame(origin.base, this.origin.base) || isSame(origin.base, session.content)) return this.rebase(origin);
    if (!this.isChanged) return this.settle(theirs, origin.base, "the library's changes");
    this.trouble = { is: 'stale', theirs };
    session.notify();
  }

  /** Goes on from their state with `content`. */
  settle(theirs: Fetched, content: Content, label: string): void {
    const origin = this.theirOrigin(theirs);
    if (content !== this.session.content) this.session.adopt(content, label);
    if (!isSame(content, origin.base)) void this.session.saver.save();
    this.rebase(origin);
  }

  private fetch(): Promise<Fetched> {
    return api.get<Fetched>(routeOf(this.origin));
  }

  /** Notes why the library's notebook could not be had. */
  miss(thrown: unknown): void {
    if (hasStatus(thrown, 403, 404)) [this.entry, this.trouble] = [undefined, { is: 'gone' }];
    else this.trouble = { is: 'failed', reason: (thrown as Error).message, retry: () => this.refresh() };
    this.session.notify();
  }

  async refresh(): Promise<void> {
    try {
      this.meet(await this.fetch());
      this.session.runner.lookForData();
    } catch (thrown) {
      this.miss(thrown);
    }
  }

  /** Shows what the library has, or `theirs`. The edits of this browser go to its bin. */
  async takeTheirs(theirs?: Fetched): Promise<void> {
    const taken = theirs ?? (await this.fetch());
    if (this.isChanged) await putInBin(this.session.content, 'changes that you gave up');
    this.meet(taken);
    this.settle(taken, this.theirOrigin(taken).base, "taking the library's notebook");
  }

  private async write(sending: Sending): Promise<Saved> {
    const { content } = this.session;
    const saved = await send(this.origin, content, sending, this.origin);
    const attached = Object.fromEntries(saved.data.map(({ path, hash }) => [path, { id: content.data[path], hash }]));
    this.entry = saved;
    this.rebase({ ...this.origin, etag: saved.etag, base: content, attached });
    return saved;
  }

  /** Undefined if the library's notebook has changed or gone meanwhile, which `trouble` then says. */
  async send(sending: Sending): Promise<Saved | undefined> {
    this.isSending = true;
    this.session.notify();
    try {
      await needSignedInAs(this.origin.user);
      await this.session.runner.settled();
      return await this.write(sending).catch(async (thrown: unknown) => {
        if (!hasStatus(thrown, 404, 412)) throw thrown;
        const { content } = this.session;
        await this.refresh();
        if (this.trouble?.is === 'failed') throw new Error(this.trouble.reason);
        // Neither side's text has changed if, say, a draft was saved as it was.
        return this.trouble || content !== this.session.content ? undefined : this.write(sending);
      });
    } finally {
      this.isSending = false;
      this.session.notify();
    }
  }

  async close(): Promise<void> {
    await dropIfSent(this.session.id).catch(() => undefined);
  }
}
