import { advice, nearest } from '../../core/index.ts';
import { listSamples, type Sample } from '../http/samples.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type NotebookRow, SAMPLES } from '../rights/rights.ts';
import { keyOf } from '../store/names.ts';
import { guardVersion } from './guards.ts';
import { attachmentsOf, type Data, dataOf, versionOf } from './version-rows.ts';

/** What a run needs of a saved notebook. */
export interface StoredVersion {
  readonly library: string;
  readonly name: string;
  readonly version: number;
  readonly text: string;
  readonly data: Data;
  /** Whether a path without an attachment reaches --data. */
  readonly reachesData: boolean;
  /** Its paths and exits are those that ship with the package, and it has no `notebook`. */
  readonly sample: boolean;
  readonly notebook?: NotebookRow;
}

/** A sample has the one version 1. */
export async function sampleNamed(name: string, version: number | 'draft' = 1): Promise<Sample> {
  const samples = await listSamples();
  const [sample, names] = [samples.find((each) => each.name === keyOf(name)), samples.map((each) => each.name)];
  if (!sample)
    throw refused('unknown', 'unknown-notebook', `There is no sample ${name}.${advice(nearest(name, names), names)}`);
  if (version !== 1) throw refused('unknown', 'unknown-version', `The sample ${sample.name} has only version 1.`);
  return sample;
}

/** A version that the caller may run: by default the last saved one, and never the draft. */
export async function storedVersion(
  caller: Caller,
  libraryName: string,
  name: string,
  version?: number,
): Promise<StoredVersion> {
  const { store, rights } = caller;
  if ((await rights.library(libraryName, 'read')) === SAMPLES) {
    const { name: own, text } = await sampleNamed(name, version);
    return { library: SAMPLES.name, name: own, version: 1, text, data: {}, reachesData: false, sample: true };
  }
  const { library, notebook } = await rights.notebook(libraryName, name, 'run');
  const row = await versionOf(store, notebook, version);
  await guardVersion(caller, notebook, row, 'run');
  return {
    library: library.name,
    name: notebook.name,
    version: row.number,
    text: row.text,
    data: dataOf(await attachmentsOf(store, row)),
    reachesData: row.reaches_data === 1,
    sample: false,
    notebook,
  };
}
