import {
  counted,
  type Diagnostic,
  FanfoldError,
  refuseForbidden,
  refuseManyPages,
  type Result,
} from '../../core/index.ts';
import { FORMATS, type OutputFormat } from '../formats.ts';
import { render, type Rendering, type RenderSettings } from '../render.ts';
import { burstEnvelopes, type Envelope } from './envelopes.ts';
import type { ZipEntry, ZipPlace } from './zip.ts';

export interface BurstFile {
  readonly envelope: Envelope;
  readonly body: Rendering['body'];
}

/** Documents that are ready to be read. Every fault and warning of every one is known by now. */
export interface Burst {
  readonly envelopes: readonly Envelope[];
  readonly warnings: readonly Diagnostic[];
  /** Of all together. Missing for data formats. */
  readonly pages?: number;
  /** Each is laid out only when it is its turn. */
  files(): AsyncGenerator<BurstFile>;
}

const PACKED: readonly OutputFormat[] = ['pdf', 'xlsx', 'parquet'];

function within(label: string, diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, message: `In ${label}: ${diagnostic.message}` };
}

/** One warning for each kind and place, in the words of the first document that gave it. */
class Warnings {
  private readonly kinds = new Map<string, { label: string; first: Diagnostic; last: number; count: number }>();

  add({ label, number }: Envelope, warnings: readonly Diagnostic[]): void {
    for (const first of warnings) {
      const key = Warnings.keyOf(first);
      const kind = this.kinds.get(key) ?? { label, first, last: 0, count: 0 };
      this.kinds.set(key, { ...kind, last: number, count: kind.count + Number(kind.last !== number) });
    }
  }

  private static keyOf({ code, path, span }: Diagnostic): string {
    return JSON.stringify([code, path, span]);
  }

  /** Those of the whole report speak for its documents too. */
  after(known: readonly Diagnostic[]): Diagnostic[] {
    for (const each of known) this.kinds.delete(Warnings.keyOf(each));
    const own = Array.from(this.kinds.values(), ({ label, first, count }) =>
      within(count > 1 ? `${label}, and likewise in ${counted(count - 1, 'other document')}` : label, first),
    );
    return [...known, ...own];
  }
}

/**
 * Lays each document out once to find its faults, and keeps nothing of it, so that memory stays level. Throws a
 * `FanfoldError` if any cannot be made.
 */
export async function renderBurst(result: Result, { onProgress, ...settings }: RenderSettings): Promise<Burst> {
  const { format } = settings;
  refuseForbidden(result, format);
  const { envelopes, documents, warnings: addressing } = burstEnvelopes(result, FORMATS[format].extension);
  const rendered = async ({ number, label }: Envelope): Promise<Rendering> => {
    try {
      return await render(documents.resultOf(number - 1), settings);
    } catch (thrown) {
      throw thrown instanceof FanfoldError
        ? new FanfoldError(thrown.diagnostics.map((each) => within(label, each)))
        : thrown;
    }
  };
  const warnings = new Warnings();
  let pages: number | undefined;
  for (const envelope of envelopes) {
    const rendering = await rendered(envelope);
    await rendering.body.cancel();
    warnings.add(envelope, rendering.warnings);
    if (rendering.pages !== undefined) pages = (pages ?? 0) + rendering.pages;
    onProgress?.({ step: 'running', subject: result.transaction, share: envelope.number / envelopes.length });
  }
  refuseManyPages(result, pages ?? 0);
  return {
    envelopes,
    warnings: warnings.after([...result.warnings, ...addressing]),
    pages,
    async *files() {
      for (const envelope of envelopes) {
        yield { envelope, body: (await rendered(envelope)).body };
        onProgress?.({ step: 'writing', subject: format, share: envelope.number / envelopes.length });
      }
    },
  };
}

/** Not every browser can iterate over a stream. */
async function* chunksOf(body: Rendering['body']): AsyncGenerator<Uint8Array> {
  for (let reader = body.getReader(), next = await reader.read(); !next.done; next = await reader.read())
    yield next.value;
}

/** Files of one format as a zip archive. `onPlaced` is told of each in turn, once it has been written. */
export function archiveOf(
  files: AsyncIterable<BurstFile> | Iterable<BurstFile>,
  format: OutputFormat,
  now: number,
  onPlaced?: (place: ZipPlace) => void,
): Rendering['body'] {
  async function* entries(): AsyncGenerator<ZipEntry> {
    for await (const { envelope, body } of files)
      yield { name: envelope.fileName, isPacked: PACKED.includes(format), chunks: chunksOf(body) };
  }
  async function* bytes(): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    yield* (await import('./zip.ts')).zipped(entries(), now, onPlaced);
  }
  const chunks = bytes();
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> => {
    const next = await chunks.next();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  return new ReadableStream({ pull, cancel: () => void chunks.return(undefined) }, { highWaterMark: 0 });
}
