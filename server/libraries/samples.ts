// The samples, in the shapes of stored notebooks.
import { join } from 'node:path';
import { pathsFrom } from '../files/read-file.ts';
import { DEMO_FOLDER, type Sample } from '../http/samples.ts';
import { SAMPLES } from '../rights/rights.ts';
import { notebookOf } from '../runs/run-notebook.ts';
import { hashOf } from '../store/attachments.ts';
import { type Summary, summaryOf } from './errands/summary.ts';
import { namedPaths } from './named-paths.ts';
import { type Attached, type NotebookInfo } from './shapes.ts';

export const SAMPLE_AUTHOR = 'Fanfold';

const summaries = new WeakMap<Sample, Summary>();

export function sampleSummary(sample: Sample): Summary {
  const summary = summaries.get(sample) ?? summaryOf(notebookOf(sample.text, sample.name).document);
  summaries.set(sample, summary);
  return summary;
}

export function sampleInfo(sample: Sample): NotebookInfo {
  return {
    library: SAMPLES.name,
    name: sample.name,
    title: sample.title,
    note: sampleSummary(sample).note ?? null,
    owner: SAMPLE_AUTHOR,
    executeOnly: false,
    locked: false,
    version: 1,
    savedAt: null,
    savedBy: SAMPLE_AUTHOR,
    draft: null,
    etag: '"sample"',
    may: { run: true, read: true, write: false, own: false },
  };
}

export async function sampleData({
  text,
  name,
}: Sample): Promise<{ data: Attached[]; uploads: Map<string, Uint8Array> }> {
  const [data, uploads] = [[] as Attached[], new Map<string, Uint8Array>()];
  for (const path of namedPaths(notebookOf(text, name).document).sort()) {
    const { bytes } = await pathsFrom(join(DEMO_FOLDER, 'samples'))(path);
    const hash = await hashOf(bytes);
    data.push({ path, hash, size: bytes.length });
    uploads.set(hash, bytes);
  }
  return { data, uploads };
}
