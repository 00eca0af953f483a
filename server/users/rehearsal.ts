import { type Store } from '../store/store.ts';
import { keepingAdministrator } from './last-administrator.ts';

class Rehearsed extends Error {}

/** A dry run does all the work and then undoes it, so it meets the very faults that the real one would. */
export async function writeOrRehearse<T>(store: Store, dryRun: boolean, work: () => Promise<T>): Promise<T> {
  let result: T | undefined;
  try {
    await store.write(async () => {
      result = await keepingAdministrator(store, work);
      if (dryRun) throw new Rehearsed();
    });
  } catch (thrown) {
    if (!(thrown instanceof Rehearsed)) throw thrown;
  }
  return result as T;
}
