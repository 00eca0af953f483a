// The documents of a report that bursts, or that is sent as one.
import { type Diagnostic, FanfoldError, type Result } from '../../core/index.ts';
import {
  archiveOf,
  burstEnvelopes,
  type Drawing,
  drawingOf,
  type Envelope,
  FORMATS,
  type OutputFormat,
  pageHolds,
  type Pages,
  type Paper,
  render,
  renderBurst,
  standardPages,
  wholeEnvelope,
  ZIP,
} from '../../layouts/index.ts';
import { loadFont } from './fonts.ts';

export interface DocumentList {
  readonly count: number;
  /** How many hold the text that was sought. */
  readonly found: number;
  readonly envelopes: readonly Envelope[];
  /** What only making the documents shows, such as an address that is missing. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface ShownDocument {
  readonly envelope: Envelope;
  readonly pages: number;
  readonly paper: Paper;
}

interface Known {
  readonly envelopes: readonly Envelope[];
  readonly diagnostics: readonly Diagnostic[];
  readonly resultOf: (document: number) => Result;
  shown?: { readonly number: number; readonly pages: Pages };
}

const known = new WeakMap<Result, Known>();

function addressed(result: Result): Known {
  const { extension } = FORMATS.pdf;
  try {
    if (!result.sending?.burst) {
      const { envelopes, warnings } = wholeEnvelope(result, extension);
      return { envelopes, diagnostics: warnings, resultOf: () => result };
    }
    const { envelopes, warnings, documents } = burstEnvelopes(result, extension);
    const archive = result.sending.destination?.zip ? wholeEnvelope(result, ZIP.extension).warnings : [];
    return { envelopes, diagnostics: [...warnings, ...archive], resultOf: (at) => documents.resultOf(at) };
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { envelopes: [], diagnostics: thrown.diagnostics, resultOf: () => result };
  }
}

function knownOf(result: Result): Known {
  const found = known.get(result) ?? addressed(result);
  known.set(result, found);
  return found;
}

function pagesOf(result: Result, number: number): Pages {
  const own = knownOf(result);
  if (own.shown?.number !== number) own.shown = { number, pages: standardPages(own.resultOf(number - 1)) };
  return own.shown.pages;
}

export function listDocuments(result: Result, sought: string, first: number, count: number): DocumentList {
  const [{ envelopes, diagnostics }, text] = [knownOf(result), sought.trim().toLowerCase()];
  const found = text
    ? envelopes.filter(({ label, fileName, to }) => [label, fileName, ...to].join('\n').toLowerCase().includes(text))
    : envelopes;
  return { count: envelopes.length, found: found.length, envelopes: found.slice(first, first + count), diagnostics };
}

export function showDocument(result: Result, number: number): ShownDocument {
  const { count, layout } = pagesOf(result, number);
  return { envelope: knownOf(result).envelopes[number - 1], pages: count, paper: layout.paper };
}

export function documentPage(result: Result, number: number, index: number): Drawing {
  const pages = pagesOf(result, number);
  return drawingOf(pages.draw(index), pages.layout.paper, pages.layout.look);
}

/** The next page, from `start` on and round the end, that holds a text, or -1. */
export function findInDocument(result: Result, number: number, text: string, start: number, step: 1 | -1): number {
  const pages = pagesOf(result, number);
  for (let tried = 0; tried < pages.count; tried++) {
    const index = (((start + step * tried) % pages.count) + pages.count) % pages.count;
    if (pageHolds(pages.draw(index), text)) return index;
  }
  return -1;
}

export interface Download {
  readonly blob: Blob;
  readonly warnings: readonly Diagnostic[];
}

function blobOf(body: ReadableStream, mediaType: string): Promise<Blob> {
  return new Response(body, { headers: { 'Content-Type': mediaType } }).blob();
}

export async function documentPdf(result: Result, number: number): Promise<Download> {
  const { body, mediaType, warnings } = await render(knownOf(result).resultOf(number - 1), { format: 'pdf', loadFont });
  return { blob: await blobOf(body, mediaType), warnings };
}

export async function burstArchive(result: Result, format: OutputFormat): Promise<Download> {
  const burst = await renderBurst(result, { format, loadFont });
  return { blob: await blobOf(archiveOf(burst.files(), format, result.now), ZIP.mediaType), warnings: burst.warnings };
}
