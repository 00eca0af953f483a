import { busy, problem, type Problem } from './problem.ts';

/** How many bodies of the largest size may be held at once. */
const BODIES_HELD = 4;
const LEAST_HELD = 256 * 2 ** 20;
/** The adapter reads a whole body without making streams. Node holds this much for any connection, so it is not counted. */
const SMALL_BODY = 1 << 14;

/** Reads request bodies within a limit on each, and on all together. */
export class BodyReader {
  private readonly limit: number;
  private held = 0;

  constructor(limitMib: number) {
    this.limit = Math.floor(limitMib * 2 ** 20);
  }

  private tooLarge(): Problem {
    const message = `The request is larger than the limit of ${Number((this.limit / 2 ** 20).toFixed(3))} MiB. Put large files in the server's --data folder, or raise --max-body.`;
    return problem(413, 'limit', message);
  }

  /** The body counts as held until `use` has settled. */
  async read<T>(request: Request, use: (body: Uint8Array<ArrayBuffer>) => Promise<T>): Promise<T> {
    const stated = Number(request.headers.get('Content-Length'));
    if (stated > this.limit) throw this.tooLarge();
    if (stated > 0 && stated <= SMALL_BODY) return use(new Uint8Array(await request.arrayBuffer()));
    const chunks: Uint8Array[] = [];
    let length = 0;
    try {
      // Cancelling the stream would cut the connection before the refusal is sent.
      for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
        chunks.push(chunk);
        length += chunk.length;
        this.held += chunk.length;
        if (length > this.limit) throw this.tooLarge();
        if (this.held > Math.max(LEAST_HELD, BODIES_HELD * this.limit)) throw busy();
      }
      const body = new Uint8Array(length);
      chunks.splice(0).reduce((at, chunk) => (body.set(chunk, at), at + chunk.length), 0);
      return await use(body);
    } catch (thrown) {
      // Unread, the rest would block the connection's next request. The adapter cuts off one that goes on too long.
      request.body?.pipeTo(new WritableStream()).catch(() => undefined);
      throw thrown;
    } finally {
      this.held -= length;
    }
  }
}
