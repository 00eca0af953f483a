import { storeData } from '../store/data.ts';
import { type Content, database, isQuotaError, type StoredNotebook } from '../store/database.ts';
import { isSame, keepVersion, saveArrangement, saveNotebook } from '../store/notebooks.ts';
import type { Session } from './session.ts';

export type SaveState =
  | { readonly is: 'untouched' | 'saving' | 'saved' | 'full' }
  | { readonly is: 'failed'; readonly reason: string }
  | { readonly is: 'conflict'; readonly theirs: StoredNotebook };

/** Saves a session after every edit, and keeps it in step with other tabs. */
export class Saver {
  state: SaveState;
  private readonly session: Session;
  private readonly tabs = new BroadcastChannel('fanfold-saves');
  private revision: number;
  private saved?: Content;
  private running?: Promise<void>;
  private readonly storedData = new Set<string>();

  /** Revision 0 is a notebook that the store does not have yet. */
  constructor(session: Session, revision: number) {
    this.session = session;
    this.revision = revision;
    this.saved = revision ? session.content : undefined;
    this.state = { is: revision ? 'saved' : 'untouched' };
    this.tabs.onmessage = ({ data }) => void (data === session.id && this.follow());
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
    return (this.running ??= this.saveAll().finally(() => (this.running = undefined)));
  }

  private async saveAll(): Promise<void> {
    const { session } = this;
    try {
      for (let content; (content = session.content) !== this.saved || !this.hasData(content);) {
        if (content !== this.saved) {
          const { id, title, arrangement } = session;
          const { theirs } = await saveNotebook({ ...content, id, title, arrangement, revision: this.revision });
          if (theirs && content !== session.content) continue;
          if (theirs) return this.enter({ is: 'conflict', theirs });
          if (this.revision++ === 0) void navigator.storage?.persist?.();
          this.saved = content;
        }
        // The text goes first: it is small, and the part that exists nowhere else.
        for (const id of Object.values(content.data).filter((each) => !this.storedData.has(each))) {
          await storeData(id);
          this.storedData.add(id);
        }
        this.tabs.postMessage(session.id);
      }
      this.enter({ is: 'saved' });
    } catch (thrown) {
      this.enter(isQuotaError(thrown) ? { is: 'full' } : { is: 'failed', reason: (thrown as Error).message });
    }
  }

  private hasData({ data }: Content): boolean {
    return Object.values(data).every((id) => this.storedData.has(id));
  }

  /** How cells are folded is no reason to keep a copy of a sample, nor worth an alarm if it fails. */
  saveArrangement(): void {
    if (this.revision) saveArrangement(this.session.id, this.session.arrangement).catch(() => undefined);
  }

  /** A tab with nothing unsaved simply shows what the other one saved. */
  private async follow(): Promise<void> {
    const theirs = await database.notebooks.get(this.session.id);
    if (!theirs || theirs.revision <= this.revision) return;
    if (this.state.is === 'conflict') this.enter({ is: 'conflict', theirs });
    else if (this.state.is === 'saved') this.adopt(theirs);
  }

  private adopt({ text, data, revision }: StoredNotebook): void {
    this.revision = revision;
    this.state = { is: 'saved' };
    this.session.adopt((this.saved = { text, data }), 'the change from another tab');
  }

  /** Ends a conflict. The side that is not chosen stays among the versions. */
  async resolve(keep: 'mine' | 'theirs'): Promise<void> {
    if (this.state.is !== 'conflict') return;
    const [{ theirs }, { id, content }] = [this.state, this.session];
    if (!isSame(theirs, content))
      await keepVersion(id, keep === 'mine' ? theirs : content, 'Edited in two tabs at once');
    if (keep === 'theirs') return this.adopt(theirs);
    this.revision = theirs.revision;
    this.state = { is: 'saving' };
    await this.save();
  }

  async close(): Promise<void> {
    await this.running;
    this.tabs.close();
  }
}
