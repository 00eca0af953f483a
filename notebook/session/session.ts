import { type Draft, draftOf, draftOfTree, type DraftTransaction } from '../document/draft.ts';
import { type Edit, edited, set } from '../document/edits.ts';
import { Fields } from '../document/fields.ts';
import type { LibraryLink } from '../libraries/link.ts';
import { type Arrangement, type Content, type StoredNotebook } from '../store/database.ts';
import { Changes } from './changes.ts';
import { History } from './history.ts';
import { Runner } from './runner.ts';
import { Saver } from './saver.ts';
import { Testing } from './testing.ts';

export interface Change {
  /** Names the place being typed in, so that a run of keys is undone as one. */
  readonly typing?: string;
  readonly data?: Content['data'];
}

/** An open notebook. Every change passes through `replace`, and undo, saving and running follow from that. */
export class Session {
  readonly id: string;
  content: Content;
  /** Of the last text that was YAML. */
  draft: Draft;
  /** The text is not YAML, so only the source view can change it. */
  broken: boolean;
  arrangement: Arrangement;
  /** The transaction that commands act on: the one last worked in. */
  active: number;
  /** Whether the page shows the YAML in place of the cells. */
  inSource: boolean;
  /** An edit has been made since the files' `remembered` was last brought up to date. */
  wantsMemory = false;
  /** Set if this is a library's notebook. */
  link?: LibraryLink;
  readonly history = new History();
  readonly changes = new Changes(this);
  readonly testing = new Testing(this);
  readonly saver: Saver;
  readonly runner: Runner;
  /** What `content` was before `remember` changed it. */
  private beforeMemory?: Content;
  private readonly listeners = new Set<() => void>();
  private readonly known = new WeakMap<DraftTransaction, { files: unknown; fields: Fields }>();

  constructor({ id, text, data, revision, arrangement }: Omit<StoredNotebook, 'title' | 'savedAt'>) {
    const draft = draftOf(text);
    this.id = id;
    this.content = { text, data };
    this.draft = draft ?? draftOfTree(undefined);
    this.broken = this.inSource = !draft;
    this.arrangement = arrangement;
    this.active = 0;
    this.saver = new Saver(this, revision);
    this.runner = new Runner(this);
    void this.runner.refresh();
  }

  get title(): string {
    return this.draft.keys.title?.trim() || 'Untitled notebook';
  }

  get transaction(): DraftTransaction | undefined {
    return this.draft.transactions.at(this.active) ?? this.draft.transactions.at(-1);
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  notify(): void {
    for (const listener of this.listeners) listener();
  }

  fields(transaction: DraftTransaction, draft = this.draft): Fields {
    const { files } = this.runner;
    let known = this.known.get(transaction);
    if (known?.files !== files) {
      known = { files, fields: new Fields(draft, transaction, (name) => files.get(name)?.description) };
      this.known.set(transaction, known);
    }
    return known.fields;
  }

  /** `label` finishes the sentence "Undo …". */
  edit(label: string, edits: readonly Edit[], { typing, data = this.content.data }: Change = {}): void {
    if (!this.broken)
      this.replace(label, { text: edits.length ? edited(this.content.text, edits) : this.content.text, data }, typing);
  }

  replace(label: string, content: Content, typing?: string): void {
    if (content.text === this.content.text && content.data === this.content.data) return;
    // Giving a notebook the data that it lacked is a part of opening it.
    const wantsMemory = this.wantsMemory || content.text !== this.content.text;
    this.adopt(content, label, typing);
    this.wantsMemory = wantsMemory;
    void this.saver.save();
  }

  /** Writes what the files remember, as a part of the last edit and no step of its own. Returns whether any changed. */
  remember(memories: ReadonlyMap<string, Readonly<Record<string, string>>>): boolean {
    this.wantsMemory = false;
    if (!memories.size || this.inSource) return false;
    const before = this.content;
    const edits = [...memories].map(([file, memory]) =>
      set(['files', file, 'remembered'], Object.keys(memory).length ? memory : undefined),
    );
    this.show({ ...before, text: edited(before.text, edits) });
    this.beforeMemory = before;
    void this.saver.save();
    return true;
  }

  /** Whether the user has changed nothing since the notebook had this content. */
  isStill(content: Content): boolean {
    return content === this.content || content === this.beforeMemory;
  }

  /** Shows a content that needs no saving. */
  adopt(content: Content, label: string, typing?: string): void {
    this.history.record(this.content, label, typing);
    this.show(content);
  }

  /** Returns the label of the step, if there was one. */
  step(direction: 'undo' | 'redo'): string | undefined {
    const step = this.history.step(direction, this.content);
    if (!step) return undefined;
    this.show(step.content);
    void this.saver.save();
    return step.label;
  }

  private show(content: Content): void {
    const draft = draftOf(content.text);
    this.content = content;
    this.beforeMemory = undefined;
    this.wantsMemory = false;
    this.broken = !draft;
    this.inSource ||= this.broken;
    if (draft) for (const each of [this.changes, this.testing]) each.follow(this.draft, draft);
    this.draft = draft ?? this.draft;
    void this.runner.refresh();
    this.notify();
  }

  /** Sets one entry of the arrangement, such as whether a cell is folded. */
  arrange<K extends keyof Arrangement>(part: K, key: string, value: NonNullable<Arrangement[K]>[string]): void {
    this.arrangement = { ...this.arrangement, [part]: { ...this.arrangement[part], [key]: value } };
    this.saver.saveArrangement();
    if (part === 'inputs') void this.runner.refresh();
    this.notify();
  }

  showSource(shown: boolean): void {
    this.inSource = shown || this.broken;
    if (this.wantsMemory && !this.inSource) void this.runner.refresh();
    this.notify();
  }

  async close(): Promise<void> {
    this.runner.stop();
    await this.saver.close();
    await this.link?.close();
  }
}
