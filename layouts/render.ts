import {
  type CsvOptions,
  type Diagnostic,
  type Progress,
  refuseForbidden,
  refuseOtherCsv,
  type Result,
  warning,
} from '../core/index.ts';
import { printingWarnings } from './cells/losses.ts';
import { writeCsv } from './exports/csv.ts';
import { writeJson, writeJsonLines } from './exports/json.ts';
import { type Prepared } from './exports/value-writer.ts';
import { FORMATS, type OutputFormat } from './formats.ts';
import type { PdfMeans } from './pdf/write-pdf.ts';
import { standardPages } from './standard/standard-layout.ts';
import { writeText } from './text/write-text.ts';

export interface RenderSettings extends Readonly<CsvOptions>, PdfMeans {
  readonly format: OutputFormat;
  /** Give data formats the printed text of each value. */
  readonly formatted?: boolean;
  /** The reader is done with each chunk before it asks for the one after the next, so their memory may be used again. */
  readonly borrows?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

/** A report that is ready to be read. Every fault and warning is known by now. */
export interface Rendering {
  readonly mediaType: string;
  /** Those of the run, then those of printing. */
  readonly warnings: readonly Diagnostic[];
  /** Missing for data formats. */
  readonly pages?: number;
  /** The bytes are made only as they are read. */
  readonly body: ReadableStream<Uint8Array<ArrayBuffer>>;
}

/** The formats whose writers only lend their chunks. */
const LENDING: ReadonlySet<OutputFormat> = new Set(['text', 'csv', 'json', 'jsonl']);

function streamOf(chunks: Generator<Uint8Array<ArrayBuffer>>, copies = false): Rendering['body'] {
  const pull = (controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): void => {
    const next = chunks.next();
    if (next.done) controller.close();
    else controller.enqueue(copies ? next.value.slice() : next.value);
  };
  return new ReadableStream({ pull, cancel: () => void chunks.return(undefined) }, { highWaterMark: 0 });
}

function pagelessWarnings({ fields }: Result): Diagnostic[] {
  return fields
    .filter(({ page }) => page)
    .map(({ name, path }) => warning('page-variable', `${name} is empty, since this format has no pages.`, { path }));
}

async function preparePages(
  result: Result,
  { format, loadFont, deflate }: RenderSettings,
  report: (share: number) => void,
): Promise<Prepared & { pages: number }> {
  const pages = standardPages(result);
  if (format === 'text') return { warnings: [], pages: pages.count, chunks: writeText(pages, report) };
  if (format === 'html') {
    const { prepareHtml } = await import('./html/write-html.ts');
    return { warnings: [], pages: pages.count, chunks: await prepareHtml(pages, loadFont, report) };
  }
  const { preparePdf } = await import('./pdf/write-pdf.ts');
  return { ...(await preparePdf(pages, result, { loadFont, deflate }, report)), pages: pages.count };
}

/** A writer that is large, or needs a library, loads only here. */
async function prepareData(
  result: Result,
  chosen: RenderSettings,
  onProgress: (share: number) => void,
  warnings: readonly Diagnostic[],
): Promise<Prepared> {
  const settings = { formatted: chosen.formatted, onProgress };
  switch (chosen.format) {
    case 'csv':
      return { warnings: [], chunks: writeCsv(result, settings, chosen) };
    case 'json':
      return { warnings: [], chunks: writeJson(result, warnings, settings) };
    case 'jsonl':
      return { warnings: [], chunks: writeJsonLines(result, settings) };
    case 'xlsx':
      return (await import('./exports/xlsx/write-xlsx.ts')).prepareXlsx(result, settings);
    case 'arrow':
      return (await import('./exports/arrow-file.ts')).prepareArrow(result, settings);
    case 'parquet':
      return (await import('./exports/parquet.ts')).prepareParquet(result, settings);
    default:
      return (await import('./exports/work.ts')).prepareWork(result, settings);
  }
}

/** The pages as a screen draws them, for a page that may not have the notebook or its data. */
export async function renderForScreen(result: Result): Promise<Rendering> {
  refuseForbidden(result, 'screen');
  const { writeScreenPages } = await import('./screen-pages.ts');
  const [pages, warnings] = [standardPages(result), [...result.warnings, ...printingWarnings(result, true)]];
  const body = streamOf(writeScreenPages(pages, warnings));
  return { mediaType: 'application/vnd.fanfold.screen', warnings, pages: pages.count, body };
}

/** Throws a `FanfoldError` if the result cannot be laid out. */
export async function render(result: Result, settings: RenderSettings): Promise<Rendering> {
  const { format, formatted, onProgress } = settings;
  refuseForbidden(result, format);
  if (format === 'csv') refuseOtherCsv(result, settings);
  const report = (share: number): void => onProgress?.({ step: 'writing', subject: format, share });
  const paged = format === 'text' || format === 'pdf' || format === 'html';
  const known = [
    ...result.warnings,
    ...(paged || formatted ? printingWarnings(result, paged) : []),
    ...(paged ? [] : pagelessWarnings(result)),
  ];
  const { warnings, chunks, ...counted } = await (paged
    ? preparePages(result, settings, report)
    : prepareData(result, settings, report, known));
  return {
    mediaType: FORMATS[format].mediaType,
    warnings: [...known, ...warnings],
    ...counted,
    body: streamOf(chunks, LENDING.has(format) && !settings.borrows),
  };
}
