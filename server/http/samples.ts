import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseNotebook } from '../../core/index.ts';
import { packageRoot } from '../files/installation.ts';

const EXTENSION = '.fanfold.yaml';

export interface Sample {
  readonly name: string;
  readonly title: string;
  readonly text: string;
}

/** The samples' paths reach this folder, from its `samples`. */
export const DEMO_FOLDER = join(packageRoot(), 'datasets', 'demo');

async function readSamples(): Promise<Sample[]> {
  const folder = join(DEMO_FOLDER, 'samples');
  const files = (await readdir(folder)).filter((file) => file.endsWith(EXTENSION)).sort();
  return Promise.all(
    files.map(async (file) => {
      const [name, text] = [file.slice(0, -EXTENSION.length), await readFile(join(folder, file), 'utf8')];
      return { name, text, title: parseNotebook(text, file).notebook?.document.title ?? name };
    }),
  );
}

let samples: Promise<Sample[]> | undefined;

/** The read-only library that ships in the package. */
export function listSamples(): Promise<readonly Sample[]> {
  return (samples ??= readSamples());
}
