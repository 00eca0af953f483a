import { FanfoldError, fault } from '../../core/index.ts';

/** Runs a step that decodes a binary file. Libraries and typed arrays throw plain errors at bytes that make no sense. */
export function unlessDamaged<T>(file: string, message: () => string, step: () => T): T {
  try {
    return step();
  } catch (thrown) {
    throw thrown instanceof FanfoldError ? thrown : fault('bad-data', message(), { file });
  }
}

/** For use inside `unlessDamaged`. */
export function ensure(sound: unknown): asserts sound {
  if (!sound) throw new RangeError('The data contradicts itself.');
}

/** The most that compressed pages or buffers may unpack to. */
export const MAX_UNPACKED_BYTES = 2 ** 31 - 1;

export function checkUnpackedSize(bytes: number, file: string): void {
  if (bytes > MAX_UNPACKED_BYTES) throw fault('limit', 'The data unpacks to more than the limit of 2 GiB.', { file });
}
