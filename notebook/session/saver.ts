import { storeData } from '../store/data.ts';
import { type Content, database, isQuotaError, type Origin, type StoredNotebook } from '../store/database.ts';
import {
  isSame,
  keepVersion,
  saveArrangement,
  saveArrangementApart,
  saveNotebook,
  TWO_TABS,
} from '../store/notebooks.ts';
import type { Session } from './session.ts';

export type SaveState =
  | { readonly is: 'untouched' | 'saving' | 'saved' | 'full' }
  | { readonly is: 'failed'; readonly reason: string }
  | { readonly is: 'conflict'; readonly theirs: StoredNotebook };

interface Announcement {
  readonly id: string;
  readonly revision: number;
}

const CHANNEL = 'fanfold-saves';
/** Never closed, since a file that was still being read is saved after its notebook was left. */
const announcer = new BroadcastChannel(CHANNEL);

function failure(thrown: unknown): SaveState {
  return isQuotaError(thrown) ? { is: 'full' } : { is: 'failed', reason: (thrown as Error).message };
}

/** Saves a session after every edit, and keeps it in step with other tabs. */
export class Saver {
  state: SaveState;
  private readonly session: Session;
  private readonly tabs = new BroadcastChannel(CHANNEL);
  private revision: number;
  private saved?: Content;
  private savedOrigin?: Origin;
  private running?: Promise<void>;
  /** The highest revision that any tab has announced. */
  private announced = 0;
  /** During a conflict, the version that holds this tab's side. */
  private aside?: number;

  /** Revision 0 is a notebook that the store does not have yet. */
  constructor(session: Session, revision: number) {
    this.session = session;
    this.revision = revision;
    this.saved = revision ? session.content : undefined;
    this.state = { is: revision ? 'saved' : 'untouched' };
    this.tabs.onmessage = ({ data }: MessageEvent<Announcement>) => this.heard(data);
  }

  get isSafe(): boolean {
    return this.state.is === 'saved' || this.state.is === 'untouched';
  }

  private enter(state: SaveState): void {
    this.state = state;
    this.session.notify();
  }

  /** Edits that come while a save is under way are saved together after it. */
  save(): Promise<void> {
    if (this.state.is !== 'conflict' && this.state.is !== 'full') this.state = { is: 'saving' };
    return (this.running ??= this.saveAll());
  }

  private async saveAll(): Promise<void> {
    let state: SaveState;
    let content: Content;
    let origin: Origin | undefined;
    do {
      [content, origin] = [this.session.content, this.session.link?.origin];
      state = await this.saveOne(content, origin).catch(failure);
    } while (content !== this.session.content || origin !== this.session.link?.origin);
    // Nothing may come between the last look at the content and this, or an edit would wait for ever.
    this.running = undefined;
    this.enter(state);
    void this.follow();
  }

  private async saveOne(content: Content, origin?: Origin): Promise<SaveState> {
    const { id, title, arrangement } = this.session;
    let conflict;
    if (content !== this.saved || origin !== this.savedOrigin || this.state.is === 'conflict') {
      conflict = await saveNotebook(
        { ...content, id, title, arrangement, revision: this.revision, ...(origin && { origin }) },
        this.aside,
      );
      this.aside = conflict?.aside;
      if (!conflict) {
        if (this.revision++ === 0) void navigator.storage?.persist?.();
        if (arrangement !== this.session.arrangement) this.saveArrangement();
        [this.saved, this.savedOrigin] = [content, origin];
      }
    }
    // The text goes first: it is small, and the part that exists nowhere else. The store is asked for the
    // data every time, since another tab may have deleted it.
    for (const data of Object.values(content.data)) await storeData(data);
    if (conflict) return { is: 'conflict', theirs: conflict.theirs };
    announcer.postMessage({ id, revision: this.revision } satisfies Announcement);
    return { is: 'saved' };
  }

  /** How cells are folded is no reason to keep a copy of a sample, nor worth an alarm if it fails. */
  saveArrangement(): void {
    const { id, arrangement, link } = this.session;
    if (link) saveArrangementApart(id, arrangement).catch(() => undefined);
    else if (this.revision) saveArrangement(id, arrangement).catch(() => undefined);
  }

  private heard({ id, revision }: Announcement): void {
    if (id !== this.session.id) return;
    this.announced = Math.max(this.announced, revision);
    // This tab may have opened the notebook while its data was still being stored.
    if (revision === this.revision) this.session.runner.lookForData();
    void this.follow();
  }

  /** A tab with nothing unsaved simply shows what the other one saved. */
  private async follow(): Promise<void> {
    if (this.announced <= this.revision) return;
    const theirs = await database.notebooks.get(this.session.id).catch(() => undefined);
    if (!theirs || theirs.revision <= this.revision) return;
    if (this.state.is === 'conflict') this.enter({ is: 'conflict', theirs });
    else if (this.isSafe) this.adopt(theirs);
  }

  private adopt({ text, data, revision, origin }: StoredNotebook): void {
    if (origin) this.session.link?.follow((this.savedOrigin = origin));
    this.revision = revision;
    this.state = { is: 'saved' };
    this.session.adopt((this.saved = { text, data }), 'the change from another tab');
  }

  /** Ends a conflict. The side that is not chosen stays among the versions. */
  async resolve(keep: 'mine' | 'theirs'): Promise<void> {
    // A save in a conflict puts this tab's side among the versions, and fetches the other's latest.
    await this.save();
    if (this.state.is !== 'conflict') return;
    const { theirs } = this.state;
    if (keep === 'mine' && !isSame(theirs, this.session.content)) await keepVersion(theirs.id, theirs, TWO_TABS);
    this.aside = undefined;
    if (keep === 'theirs') return this.adopt(theirs);
    [this.revision, this.saved, this.state] = [theirs.revision, undefined, { is: 'saving' }];
    await this.save();
  }

  async close(): Promise<void> {
    await this.running;
    this.tabs.close();
  }
}
