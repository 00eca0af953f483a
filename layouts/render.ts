import { type Diagnostic, type Progress, type Result, warning } from '../core/index.ts';
import { printingWarnings } from './cells/losses.ts';
import { writeCsv } from './exports/csv.ts';
import { writeJson } from './exports/json.ts';
import { FORMATS, type OutputFormat } from './formats.ts';
import type { FontLoader } from './pdf/write-pdf.ts';
import { standardPages } from './standard/standard-layout.ts';
import { writeText } from './text/write-text.ts';

export interface RenderSettings {
  readonly format: OutputFormat;
  /** Give data formats the printed text of each value. */
  readonly formatted?: boolean;
  readonly loadFont: FontLoader;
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

function streamOf(chunks: Generator<Uint8Array<ArrayBuffer>>): Rendering['body'] {
  const pull = (controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): void => {
    const next = chunks.next();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  return new ReadableStream({ pull, cancel: () => void chunks.return(undefined) }, { highWaterMark: 0 });
}

function pagelessWarnings({ fields }: Result): Diagnostic[] {
  return fields
    .filter(({ page }) => page)
    .map(({ name, path }) => warning('page-variable', `${name} is empty, since this format has no pages.`, { path }));
}

/** Throws a `FanfoldError` if the result cannot be laid out. */
export async function render(
  result: Result,
  { format, formatted, loadFont, onProgress }: RenderSettings,
): Promise<Rendering> {
  const { mediaType } = FORMATS[format];
  const report = (share: number): void => onProgress?.({ step: 'writing', subject: format, share });
  const paged = format === 'text' || format === 'pdf';
  const warnings = [
    ...result.warnings,
    ...(paged || formatted ? printingWarnings(result) : []),
    ...(paged ? [] : pagelessWarnings(result)),
  ];
  if (format === 'work') {
    const work = (await import('./exports/work.ts')).prepareWork(result, { formatted, onProgress: report });
    return { mediaType, warnings: [...warnings, ...work.warnings], body: streamOf(work.chunks) };
  }
  if (!paged) {
    const settings = { formatted, onProgress: report };
    return {
      mediaType,
      warnings,
      body: streamOf(format === 'json' ? writeJson(result, warnings, settings) : writeCsv(result, settings)),
    };
  }
  const pages = standardPages(result);
  if (format === 'text') return { mediaType, warnings, pages: pages.count, body: streamOf(writeText(pages, report)) };
  const { preparePdf } = await import('./pdf/write-pdf.ts');
  const pdf = await preparePdf(pages, result.now, loadFont, report);
  return { mediaType, warnings: [...warnings, ...pdf.warnings], pages: pages.count, body: streamOf(pdf.chunks) };
}
