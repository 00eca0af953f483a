import { rename } from 'node:fs/promises';
import { codeOf } from './read-file.ts';

const HELD = ['EPERM', 'EACCES', 'EBUSY'];
const WAITS_MS = [10, 40, 150, 400, 900];

/** Windows refuses while any program has either file open, as a virus scanner does for a moment after each write. */
export async function replaceFile(draft: string, target: string): Promise<void> {
  for (const wait of process.platform === 'win32' ? WAITS_MS : []) {
    try {
      return await rename(draft, target);
    } catch (thrown) {
      if (!HELD.includes(codeOf(thrown) ?? '')) throw thrown;
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
  await rename(draft, target);
}
