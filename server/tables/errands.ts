// What the page's engine asks of a shared table. It runs in a worker.
import { type Applied, type Applying, type ChangeableFile, fault, formatName, type Receipt } from '../../core/index.ts';
import { checkShape, packChangeable, packShared, unpackChange } from '../../datasets/index.ts';
import { openShared } from '../shared-files/open-shared.ts';
import { type Opening } from '../shared-files/recipe.ts';
import type { Means } from '../workers/errands.ts';

interface Asking {
  readonly opening: Opening;
  readonly folder?: string;
}

async function changeable({ opening, folder }: Asking, { access }: Means): Promise<ChangeableFile> {
  return (await openShared(opening, { access, folder })).file.forChange();
}

export async function recordsOf(asking: Asking, means: Means): Promise<Blob> {
  return new Blob([await packChangeable(await changeable(asking, means))]);
}

export async function logOf({ opening, folder }: Asking, { access }: Means): Promise<Blob> {
  const { file } = await openShared(opening, { access, folder });
  return new Blob([(await packShared(await file.log())) as Uint8Array<ArrayBuffer>]);
}

export async function receiptOf(
  asking: Asking & { readonly idempotency: NonNullable<Applying['idempotency']> },
  means: Means,
): Promise<{ receipt?: Receipt }> {
  return { receipt: await (await changeable(asking, means)).receiptOf(asking.idempotency) };
}

export async function change(asking: Asking & { readonly applying: Applying }, means: Means): Promise<Applied> {
  const [file, given] = [await changeable(asking, means), unpackChange(means.body)];
  for (const [name, vector] of given.values) {
    const [now, then] = [file.layout, given.layout].map((layout) => layout?.find((field) => field.name === name));
    // Its numbers are scaled by the decimals that the page saw.
    if (!now || !then || formatName(now.format) !== formatName(then.format))
      throw fault('layout-changed', `${name} in ${file.name} is no longer as it was read. Run the transaction again.`);
    checkShape(now, vector, given.length);
  }
  return file.apply(given, asking.applying);
}
