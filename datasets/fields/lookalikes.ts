import { type Dictionary } from '../../core/index.ts';

/** A column with more distinct texts is hardly one that records are grouped by. */
const MAX_TEXTS = 2000;

/** The codes of two texts that differ only in blanks or in how an accent is stored, and so would be two groups. */
export function lookalikes(dictionary: Dictionary): [number, number] | undefined {
  if (dictionary.size > MAX_TEXTS) return undefined;
  const { bytes, offsets } = dictionary.packed;
  // Only a leading blank, a no-break blank or a combining accent can make such a pair.
  const suspect =
    offsets.some((start, code) => code < dictionary.size && bytes[start] === 32) ||
    [0xa0, 0xcc].some((byte) => bytes.includes(byte));
  if (!suspect) return undefined;
  const seen = new Map<string, number>();
  for (let code = 1; code < dictionary.size; code++) {
    const look = dictionary.text(code).replaceAll('\xa0', ' ').trim().normalize();
    const earlier = seen.get(look);
    if (earlier !== undefined) return [earlier, code];
    seen.set(look, code);
  }
  return undefined;
}
