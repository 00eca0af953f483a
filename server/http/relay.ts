// A process of exits cannot move between servers. So a server that gets a request for another's passes it on through
// the store: the bodies as spools, and a signal each way.
import { randomBytes, randomUUID } from 'node:crypto';
import { z } from 'zod';
import { log } from '../operation/log.ts';
import { dropSpool, readWholeSpool, type Spool, writeSpool } from '../spools/spools.ts';
import { signal } from '../store/signals.ts';
import { type Store } from '../store/store.ts';
import { Problem } from './problem.ts';

const BEAT_MS = 500;
/** A server that says nothing for this long has gone. */
const SILENCE_MS = 5000;

const spool = z.object({ id: z.string(), size: z.number() });
const noteSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('ask'), call: z.string(), from: z.string(), spool }),
  z.object({ kind: z.literal('working'), call: z.string() }),
  z.object({ kind: z.literal('answer'), call: z.string(), spool }),
]);
type Note = z.output<typeof noteSchema>;

interface Answer<A> {
  readonly value?: A;
  readonly problem?: Pick<Problem, 'status' | 'diagnostics'>;
}

/** Questions and answers are JSON. A `Problem` that `answer` throws is thrown to the asker. */
export class Relay<Q, A> {
  /** By which other servers reach this one. */
  readonly address = randomBytes(8).toString('hex');
  private readonly store: Store;
  private readonly answer: (question: Q) => Promise<A>;
  private readonly waiting = new Map<string, (note: Note) => void>();
  private listening?: Promise<void>;

  constructor(store: Store, answer: (question: Q) => Promise<A>) {
    this.store = store;
    this.answer = answer;
  }

  /** Call it before the address is given out. */
  async listen(): Promise<void> {
    const hear = (text: string): void => void this.hear(text).catch((err) => log.warn({ err }, 'not relayed'));
    await (this.listening ??= this.store.engine.cluster?.signals.listen(`fanfold_${this.address}`, hear));
  }

  /** Undefined if no server answers at that address. */
  async ask(address: string, question: Q): Promise<A | undefined> {
    if (address === this.address) return this.answer(question);
    if (!this.store.engine.cluster || !/^[\da-f]{16}$/.test(address)) return undefined;
    await this.listen();
    const [call, sent] = [randomUUID(), await this.put(question)];
    let silence: NodeJS.Timeout | undefined;
    const answered = new Promise<Spool | undefined>((resolve) => {
      silence = setTimeout(() => resolve(undefined), SILENCE_MS);
      this.waiting.set(call, (note) => (note.kind === 'answer' ? resolve(note.spool) : silence?.refresh()));
    });
    try {
      await this.send(address, { kind: 'ask', call, from: this.address, spool: sent });
      const reply = await answered;
      const { value, problem } = reply ? await this.take<Answer<A>>(reply) : {};
      if (problem) throw new Problem(problem.status, problem.diagnostics);
      return value;
    } finally {
      clearTimeout(silence);
      this.waiting.delete(call);
    }
  }

  private send(address: string, note: Note): Promise<void> {
    return signal(this.store.db, `fanfold_${address}`, JSON.stringify(note));
  }

  /** One that is never taken is swept away as an orphan. */
  private put(value: unknown): Promise<Spool> {
    return writeSpool(this.store, Buffer.from(JSON.stringify(value)));
  }

  private async take<T>(from: Spool): Promise<T> {
    const bytes = await readWholeSpool(this.store, from);
    await dropSpool(this.store, from.id);
    return JSON.parse(new TextDecoder().decode(bytes)) as T;
  }

  private async hear(text: string): Promise<void> {
    const note = noteSchema.parse(JSON.parse(text));
    if (note.kind !== 'ask') return this.waiting.get(note.call)?.(note);
    const { call, from } = note;
    const beating = setInterval(() => void this.send(from, { kind: 'working', call }).catch(() => undefined), BEAT_MS);
    try {
      const answer: Answer<A> = await this.answer(await this.take<Q>(note.spool)).then(
        (value) => ({ value }),
        (thrown) => {
          if (!(thrown instanceof Problem)) throw thrown;
          return { problem: { status: thrown.status, diagnostics: thrown.diagnostics } };
        },
      );
      await this.send(from, { kind: 'answer', call, spool: await this.put(answer) });
    } finally {
      clearInterval(beating);
    }
  }
}
