import { type Diagnostic, located, locating, type Notebook, type Result } from '../../core/index.ts';
import {
  archiveOf,
  type Envelope,
  FileNames,
  FORMATS,
  type Rendering,
  wholeEnvelope,
  ZIP,
  type ZipPlace,
} from '../../layouts/index.ts';
import { type JobDocument } from '../jobs/documents.ts';
import { burstOf, renderingOf, type WriteSettings } from '../runs/run-notebook.ts';
import { type JobOutput, type JobRequest } from './messages.ts';

export interface JobReport {
  readonly body: Rendering['body'];
  readonly warnings: readonly Diagnostic[];
  /** Call it once the body has been read, with its length. */
  readonly output: (length: number) => JobOutput;
}

/** A job's output: the report, or an archive if the transaction bursts or its destination takes a zip. */
export async function jobReport(
  notebook: Notebook,
  result: Result,
  settings: WriteSettings,
  { skipEmpty }: JobRequest,
): Promise<JobReport> {
  const { burst, destination } = result.sending ?? {};
  const [own, isArchive] = [FORMATS[settings.format], Boolean(burst ?? destination?.zip)];
  const { extension, mediaType } = isArchive ? ZIP : own;
  const fileName = new FileNames(extension).next(result.transaction);
  const about = { records: result.count, skipped: false, burst: Boolean(burst), mediaType, fileName };
  if (skipEmpty && !result.count) {
    const output = (): JobOutput => ({ ...about, skipped: true, documents: [] });
    return { body: new Blob([]).stream(), warnings: located(notebook.source, result.warnings), output };
  }

  // The documents of a burst go one by one, unless the destination takes the archive.
  const whole =
    burst && !destination?.zip ? undefined : await locating(notebook, () => wholeEnvelope(result, extension));
  const places: ZipPlace[] = [];
  const archive = (files: Parameters<typeof archiveOf>[0]): Rendering['body'] =>
    archiveOf(files, settings.format, result.now, (place) => places.push(place));
  const make = async (): Promise<Pick<Rendering, 'body' | 'warnings'> & { entries?: readonly Envelope[] }> => {
    if (burst) {
      const made = await burstOf(notebook, result, settings);
      return { body: archive(made.files()), warnings: made.warnings, entries: made.envelopes };
    }
    const { body, warnings } = await renderingOf(notebook, result, settings);
    if (!isArchive) return { body, warnings };
    const [envelope] = wholeEnvelope(result, own.extension).envelopes;
    return { body: archive([{ envelope, body }]), warnings, entries: [envelope] };
  };
  const { body, warnings, entries } = await make();
  const output = (length: number): JobOutput => {
    const asOne = whole?.envelopes.map((envelope): JobDocument => ({ ...envelope, mediaType, offset: 0, length }));
    const inArchive = entries?.map((envelope, i): JobDocument => ({
      ...envelope,
      mediaType: own.mediaType,
      ...places[i],
    }));
    const documents = inArchive ?? asOne ?? [];
    const dispatch =
      destination && documents.length
        ? {
            destination: destination.name,
            copies: destination.copies,
            files: result.allowance?.files,
            documents: asOne ?? documents,
          }
        : undefined;
    return { ...about, fileName: asOne?.[0].fileName ?? fileName, documents, dispatch };
  };
  return { body, warnings: [...warnings, ...located(notebook.source, whole?.warnings ?? [])], output };
}
