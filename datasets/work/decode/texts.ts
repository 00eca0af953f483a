import { DictionaryBuilder, type TextVector } from '../../../core/index.ts';
import { type Places } from '../records/places.ts';

/** Codes the texts at some places. Equal bytes are found by their hash, so only distinct ones become strings. */
export function codedTexts(bytes: Uint8Array, { from, to }: Places, textAt: (index: number) => string): TextVector {
  const builder = new DictionaryBuilder();
  const codes = new Int32Array(from.length);
  // Each slot has the last value with its hash, counted from 1. One that is pushed out is only decoded again.
  const slots = new Int32Array(2 ** Math.min(20, Math.ceil(Math.log2(2 * from.length + 1))));
  for (let i = 0; i < from.length; i++) {
    const [start, length] = [from[i], to[i] - from[i]];
    let hash = 0;
    for (let at = 0; at < length; at++) hash = Math.imul(hash ^ bytes[start + at], 0x01000193);
    const slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    const seen = slots[slot] - 1;
    let same = seen >= 0 && to[seen] - from[seen] === length;
    for (let at = 0; same && at < length; at++) same = bytes[from[seen] + at] === bytes[start + at];
    codes[i] = same ? codes[seen] : builder.code(textAt(i));
    if (!same) slots[slot] = i + 1;
  }
  return { kind: 'text', values: codes, dictionary: builder.finish() };
}

export function unpadded(text: string): string {
  let end = text.length;
  while (end && (text[end - 1] === ' ' || text[end - 1] === '\0')) end--;
  return text.slice(0, end);
}
