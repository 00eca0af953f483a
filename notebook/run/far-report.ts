import { type Drawing, screenFrames, type ScreenHead, unpackFrame } from '../../layouts/index.ts';
import { type PageSource, type ShownReport } from '../report/pages.ts';
import { newId } from '../store/database.ts';

const PAGES_BETWEEN_PAUSES = 20;

/** A report that the server lays out. Its pages can be read while the later ones still arrive, and stay packed. */
export class FarReport implements ShownReport, PageSource {
  readonly id = newId();
  readonly pages: number;
  readonly paper: ScreenHead['paper'];
  readonly warnings: ScreenHead['warnings'];
  /** Resolves when no more pages will come. */
  readonly ended: Promise<void>;
  private readonly packed: Uint8Array[] = [];
  private hasEnded = false;
  /** Those who wait for a page. */
  private readonly waiting: (() => void)[] = [];
  private searches = 0;

  private constructor({ pages, paper, warnings }: ScreenHead, frames: AsyncGenerator<Uint8Array>) {
    [this.pages, this.paper, this.warnings] = [pages, paper, warnings];
    // A stream that breaks off shows in the count of its pages.
    this.ended = this.receive(frames)
      .catch(() => undefined)
      .then(() => ((this.hasEnded = true), this.wake()));
  }

  static async from({ body }: Response): Promise<FarReport> {
    const frames = screenFrames(body ?? new ReadableStream({ start: (stream) => stream.close() }));
    const head = await frames.next();
    if (head.done) throw new Error('The server broke off its answer.');
    return new FarReport(unpackFrame<ScreenHead>(head.value), frames);
  }

  get arrived(): number {
    return this.packed.length;
  }

  private async receive(frames: AsyncGenerator<Uint8Array>): Promise<void> {
    for await (const frame of frames) {
      this.packed.push(frame);
      this.wake();
    }
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  async page(_id: string, index: number): Promise<Drawing> {
    while (index >= this.packed.length) {
      if (this.hasEnded) throw new Error(`Page ${index + 1} did not arrive.`);
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    return unpackFrame<Drawing>(this.packed[index]);
  }

  async find(id: string, text: string, start: number, step: 1 | -1): Promise<number | undefined> {
    const [turn, sought, { pages }] = [++this.searches, text.toLowerCase(), this];
    for (let tried = 0; tried < pages; tried++) {
      const index = (((start + step * tried) % pages) + pages) % pages;
      const { texts } = await this.page(id, index);
      if (turn !== this.searches) return undefined;
      if (texts.some((each) => each.text.toLowerCase().includes(sought))) return index;
      if (tried % PAGES_BETWEEN_PAUSES === PAGES_BETWEEN_PAUSES - 1)
        await new Promise((resolve) => setTimeout(resolve));
    }
    return -1;
  }
}
