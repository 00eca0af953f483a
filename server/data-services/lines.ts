// A result is a line of JSON for each record, so a page is cut from it without parsing one.
import { type ResultHead } from './service-task.ts';
import { MAX_ANSWER_MIB, type Outcome } from './terms.ts';

const [NEWLINE, COMMA] = [10, 44];

export interface Lines {
  readonly count: number;
  /** Each line with its end. */
  readonly bytes: Buffer;
}

/** Takes whole lines from the front of some bytes, and asks for no more of them than it must. */
export class LineReader {
  private readonly source: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private held: Uint8Array = new Uint8Array();

  constructor(source: AsyncIterator<Uint8Array> | Iterator<Uint8Array>) {
    this.source = source;
  }

  /** Up to `most` lines. It stops at the end of the one that fills an answer. */
  async take(most: number): Promise<Lines> {
    const parts: Uint8Array[] = [];
    let [count, size, isFull] = [0, 0, most === 0];
    while (!isFull) {
      if (!this.held.length) {
        const next = await this.source.next();
        if (next.done) break;
        this.held = next.value;
      }
      const { held } = this;
      let end = 0;
      while (!isFull && end < held.length) {
        const at = held.indexOf(NEWLINE, end);
        end = at < 0 ? held.length : at + 1;
        if (at >= 0) isFull = ++count === most || size + end >= MAX_ANSWER_MIB * 2 ** 20;
      }
      parts.push(held.subarray(0, end));
      size += end;
      this.held = held.subarray(end);
    }
    return { count, bytes: Buffer.concat(parts) };
  }

  async *rest(): AsyncGenerator<Uint8Array> {
    yield this.held;
    for (let next = await this.source.next(); !next.done; next = await this.source.next()) yield next.value;
  }

  /** Frees whatever makes the bytes. */
  async close(): Promise<void> {
    await this.source.return?.();
  }
}

export interface Answer {
  readonly outcome: Outcome;
  readonly json: Buffer<ArrayBuffer>;
}

interface Paging {
  /** How many records come before these. */
  readonly offset: number;
  readonly cursor?: string;
  readonly expiresAt?: string;
}

/** It uses up the lines. */
export function answerOf(head: ResultHead, { bytes }: Lines, paging: Paging = { offset: 0 }): Answer {
  const outcome = paging.cursor ? 'more-to-come' : head.count ? 'all-sent' : 'none-found';
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at)) bytes[at] = COMMA;
  const start = `${JSON.stringify({ outcome, ...head, ...paging }).slice(0, -1)},"records":[`;
  return { outcome, json: Buffer.concat([Buffer.from(start), bytes.subarray(0, -1), Buffer.from(']}\n')]) };
}
