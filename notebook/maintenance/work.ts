import {
  type Maintained,
  type MaintenanceOrder,
  type OrderProblem,
  type Preview,
  type Receipt,
  type RecordChange,
  type Texts,
  type Diagnostic,
  type FormField,
} from '../../core/index.ts';
import { entryOf } from '../document/draft.ts';
import { newId } from '../store/database.ts';
import { diagnosticsOf } from '../team/api.ts';
import { type Clash, type Side } from './clashes.ts';
import { PAGE, Paged } from './paged.ts';
import { Sheet } from './sheet.ts';
import { type MaintenanceSource } from './source.ts';
import { type Entry, Typed } from './typed.ts';

export interface Review {
  readonly order: MaintenanceOrder;
  readonly preview: Preview;
  readonly changes: Paged<RecordChange>;
  readonly warnings: readonly Diagnostic[];
  /** It stands in for one that the file has overtaken. */
  readonly isRenewed: boolean;
}

/** A problem that the transaction found, with what had been typed for its record. */
export type Mark = OrderProblem & { readonly entry?: Entry };

function noFindings(): { marks: Map<string | undefined, Mark[]>; unlisted: number } {
  return { marks: new Map(), unlisted: 0 };
}

/** One maintenance transaction in use: from the typing, through the review and any conflicts, to the receipt. */
export class Work {
  source: MaintenanceSource;
  readonly typed: Typed;
  sheet?: Sheet;
  /** Why the records cannot be shown. */
  unloadable?: unknown;
  review?: Review;
  clashes?: readonly Clash[];
  receipt?: Receipt & { readonly isUndone?: boolean };
  /** What it is waiting for, for the user to read. */
  doing?: string;
  /** Why the last request failed. */
  failure?: unknown;
  /** Whether an update's statements also reach the records that have no typing. */
  reachesAll?: boolean;
  findings = noFindings();
  private carried?: Texts;
  private turn = 0;
  private readonly restoring: Promise<void>;
  private readonly changed: () => void;

  constructor(source: MaintenanceSource, changed: () => void) {
    [this.source, this.changed] = [source, changed];
    this.typed = new Typed(source.shelf, changed);
    this.restoring = this.typed.restore();
  }

  async load(): Promise<void> {
    const turn = ++this.turn;
    try {
      const [form] = await Promise.all([this.source.form(0, PAGE), this.restoring]);
      if (turn !== this.turn) return;
      this.sheet = new Sheet(form, { form: (...page) => this.source.form(...page) }, this.typed, this.carried);
      this.unloadable = undefined;
    } catch (thrown) {
      if (turn === this.turn) this.unloadable = thrown;
    }
    this.changed();
  }

  /** The transaction, its inputs or its file have changed. A review that is open is worked out again. */
  async outdate(): Promise<void> {
    if (!this.doing) this.findings = noFindings();
    await this.load();
    const { review } = this;
    if (!review || this.failure !== undefined) return;
    const answer = await this.source
      .send({ ...review.order, dryRun: true, seen: review.preview.digest, limit: 1 })
      .catch(() => undefined);
    if (answer && answer.outcome !== 'preview' && this.review === review)
      await this.attempt('Checking…', () => this.look(true));
  }

  back(): void {
    this.review = this.clashes = this.failure = undefined;
    this.changed();
  }

  /** A mark goes once its cell is typed in again, and one of a whole record once any of its cells is. */
  private stands({ id = '', field, entry }: Mark): boolean {
    const now = this.typed.now.entries.get(id);
    if (now === entry) return true;
    const isTypable = this.sheet?.form.fields.some((each) => each.name === field && !each.displayOnly);
    return Boolean(now && field && isTypable && entryOf(now.values, field) === entryOf(entry?.values, field));
  }

  get marks(): Mark[] {
    return [...this.findings.marks.values()].flat().filter((mark) => this.stands(mark));
  }

  /** How many more problems there were than the answer listed. */
  get unlisted(): number {
    return this.findings.unlisted;
  }

  problemAt(row: number, field: FormField): string | undefined {
    const { sheet } = this;
    const id = sheet?.idAt(row);
    if (!sheet || id === undefined) return undefined;
    const mark = this.findings.marks.get(id)?.find((each) => each.field === field.name && this.stands(each));
    const { text, isTyped } = sheet.cell(row, field);
    return (isTyped ? sheet.misfit(text, field) : undefined) ?? mark?.message;
  }

  get entries(): readonly Entry[] {
    return this.sheet?.filled ?? [];
  }

  get isForAll(): boolean {
    return this.reachesAll ?? this.sheet?.form.kind === 'update-multiple';
  }

  private order(): MaintenanceOrder {
    const [kind, { picked, only }] = [this.sheet?.form.kind, this.typed.now];
    if (kind === 'delete') return only ? { records: [...picked].map((id) => ({ id })) } : { except: [...picked] };
    if (kind === 'add') return { records: this.entries.map(({ values }) => ({ values })) };
    const records = this.entries.map(({ id, stamp, values }) => ({ id, stamp, values }));
    return records.length ? { records, all: this.isForAll } : {};
  }

  /** Does one thing at a time, and keeps a failure to be shown. */
  async attempt(doing: string, act: () => Promise<unknown>): Promise<void> {
    if (this.doing) return;
    [this.doing, this.failure] = [doing, undefined];
    this.changed();
    await act().catch((thrown: unknown) => (this.failure = thrown));
    this.doing = undefined;
    this.changed();
  }

  preview(): Promise<void> {
    return this.attempt('Checking…', () => this.look());
  }

  private async look(isRenewed = false): Promise<void> {
    const [order, { now }] = [this.order(), this.typed];
    const answer = await this.source.send({ ...order, dryRun: true, limit: PAGE });
    // An answer's places are those of the typing that it was asked about.
    await (now === this.typed.now ? this.take(order, answer, isRenewed) : this.look(isRenewed));
  }

  /** The key is kept before it is sent, and until an answer comes, so that no retry makes a change twice. */
  commit(): Promise<void> {
    const { review, typed } = this;
    if (!review) return Promise.resolve();
    return this.attempt('Saving…', async () => {
      const idempotencyKey = (typed.key ??= newId());
      await typed.save();
      const order = { ...review.order, seen: review.preview.digest, idempotencyKey, limit: PAGE };
      const answer = await this.source.send(order).catch(async (thrown: unknown) => {
        if (diagnosticsOf(thrown)[0].code !== 'key-reused') throw thrown;
        this.review = undefined;
        typed.forgetKey();
        await this.reload();
        throw new Error('An earlier try was saved after all. Look at the records before you make this change as well.');
      });
      if (answer.outcome !== 'done') typed.forgetKey();
      await this.take(review.order, answer, true);
    });
  }

  private async take(order: MaintenanceOrder, answer: Maintained, isRenewed: boolean): Promise<void> {
    const { entries } = this;
    this.review = this.clashes = undefined;
    this.findings = noFindings();
    if (answer.outcome === 'done') return this.finish(answer.receipt);
    this.receipt = undefined;
    if (answer.outcome === 'problems') {
      for (const problem of answer.problems) {
        const id = (problem.at === undefined ? undefined : entries.at(problem.at)?.id) ?? problem.id;
        const mark = { ...problem, id, entry: this.typed.now.entries.get(id ?? '') };
        this.findings.marks.set(id, [...(this.findings.marks.get(id) ?? []), mark]);
      }
      this.findings.unlisted = answer.count - answer.problems.length;
    } else if (answer.outcome === 'conflicts') await this.meet(answer.conflicts, isRenewed);
    else this.review = this.reviewOf(order, answer, isRenewed);
    if (answer.outcome === 'stale') await this.reload();
  }

  private async meet(
    conflicts: (Maintained & { outcome: 'conflicts' })['conflicts'],
    isCommit: boolean,
  ): Promise<void> {
    const [{ picked }, entries] = [this.typed.now, new Map(this.entries.map((entry) => [entry.id, entry]))];
    const clashes = conflicts.flatMap(({ id, now }) => {
      const entry = entries.get(id);
      return entry ? { entry, now, chosen: new Map<string, Side>() } : [];
    });
    const gone = conflicts.filter(({ id, now }) => !now && picked.has(id)).map(({ id }) => id);
    if (gone.length) this.typed.set({ picked: new Set([...picked].filter((id) => !gone.includes(id))) });
    await this.reload();
    if (clashes.length) this.clashes = clashes;
    // Nothing was typed for these records, so there is nothing to choose: the change is worked out again.
    else if (isCommit || gone.length) await this.look(true);
    else throw new Error('Someone is changing these records. Try again.');
  }

  private reviewOf(order: MaintenanceOrder, answer: Maintained & { preview: Preview }, isRenewed: boolean): Review {
    const { preview, warnings } = answer;
    const changes = new Paged(preview.count, preview.changes, async (offset, limit) => {
      const later = await this.source.send({ ...order, dryRun: true, seen: preview.digest, offset, limit });
      if (later.outcome === 'preview') return later.preview.changes;
      if (this.review?.changes === changes) void this.attempt('Checking…', () => this.look(true));
      return [];
    });
    return { order, preview, changes, warnings, isRenewed };
  }

  private async finish(receipt: Receipt): Promise<void> {
    [this.receipt, this.carried] = [receipt, this.entries.at(-1)?.values];
    this.typed.restart();
    await this.reload();
  }

  private async reload(): Promise<void> {
    this.source.changed(this.sheet?.form.file ?? '');
    await this.load();
  }

  undo(): Promise<void> {
    const { receipt } = this;
    if (!receipt) return Promise.resolve();
    return this.attempt('Undoing…', async () => {
      await this.source.undo(receipt);
      this.receipt = { ...receipt, isUndone: true };
      await this.reload();
    });
  }
}
