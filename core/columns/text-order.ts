// Sorts a dictionary on its bytes, as far as the collation's weights allow, so that few texts or none become strings.
import { type Collation } from '../values/collation.ts';
import type { Dictionary, PackedTexts } from './dictionary.ts';

/** Fewer texts than this are sorted by insertion. */
const FEW = 12;

/** The codes of the texts whose every byte has a weight, and those of the rest. The empty text is in neither. */
function divided({ bytes, offsets }: PackedTexts, weights: Uint8Array): { plain: Int32Array; others: number[] } {
  const [plain, others] = [new Int32Array(offsets.length), [] as number[]];
  let count = 0;
  for (let code = 1; code + 1 < offsets.length; code++) {
    const end = offsets[code + 1];
    let at = offsets[code];
    while (at < end && weights[bytes[at]]) at++;
    if (at === end) plain[count++] = code;
    else others.push(code);
  }
  return { plain: plain.subarray(0, count), others };
}

/**
 * A radix sort from the first byte on. Each text's next four weights travel with its code as one word, so that its
 * bytes, which lie far from its neighbours', are fetched only once in four steps.
 */
class ByteSort {
  /** Where texts of equal weights start and end in `codes`, in pairs. */
  readonly ties: number[] = [];
  private readonly codes: Int32Array;
  private readonly words: Int32Array;
  private readonly spareCodes: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly starts = new Int32Array(256);
  /** The range of the weights that `starts` counts. */
  private least = 0;
  private most = 0;
  /** The ranges that are still to sort: from, to, and how many bytes their texts share. */
  private readonly waiting: number[] = [];
  private readonly texts: PackedTexts;
  private readonly weights: Uint8Array;

  constructor(codes: Int32Array, texts: PackedTexts, weights: Uint8Array) {
    this.codes = codes;
    this.texts = texts;
    this.weights = weights;
    this.words = new Int32Array(codes.length);
    this.spareCodes = new Int32Array(codes.length);
    this.spareWords = new Int32Array(codes.length);
  }

  run(): void {
    const { waiting } = this;
    if (this.codes.length > 1) waiting.push(0, this.codes.length, 0);
    while (waiting.length) {
      const depth = waiting.pop() as number;
      const to = waiting.pop() as number;
      const from = waiting.pop() as number;
      if (depth % 4 === 0) this.fetch(from, to, depth);
      if (to - from < FEW) this.insert(from, to, depth);
      else this.split(from, to, depth);
    }
  }

  private fetch(from: number, to: number, depth: number): void {
    const { codes, words, weights } = this;
    const { bytes, offsets } = this.texts;
    for (let i = from; i < to; i++) {
      const [start, end] = [offsets[codes[i]] + depth, offsets[codes[i] + 1]];
      let word = 0;
      for (let at = start; at < start + 4; at++) word = (word << 8) | (at < end ? weights[bytes[at]] : 0);
      words[i] = word;
    }
  }

  /** Notes texts that agree in their first `depth` weights. A last weight of 0 is their end. */
  private agreeing(from: number, to: number, depth: number, last: number): void {
    if (last) this.waiting.push(from, to, depth);
    else this.ties.push(from, to);
  }

  private insert(from: number, to: number, depth: number): void {
    const { codes, words } = this;
    for (let i = from + 1; i < to; i++) {
      const [code, word] = [codes[i], words[i]];
      let at = i;
      for (; at > from && words[at - 1] >>> 0 > word >>> 0; at--) {
        codes[at] = codes[at - 1];
        words[at] = words[at - 1];
      }
      codes[at] = code;
      words[at] = word;
    }
    for (let start = from, end = from + 1; start < to; start = end++) {
      while (end < to && words[end] === words[start]) end++;
      if (end - start > 1) this.agreeing(start, end, (depth | 3) + 1, words[start] & 255);
    }
  }

  // Each loop of a split has a method of its own. V8 compiles a long loop while it runs, and would fall out of that code
  // at the untried loops after it, again on every call.
  private split(from: number, to: number, depth: number): void {
    const [shift, differing] = [24 - 8 * (depth % 4), this.differingBits(from, to)];
    if (!differing) return this.agreeing(from, to, (depth | 3) + 1, this.words[from] & 255);
    if (!(differing >>> shift)) return this.agreeing(from, to, depth + 1, 1);
    this.count(from, to, shift);
    this.place(from, depth);
    this.scatter(from, to, shift);
    this.starts.fill(0, this.least, this.most + 1);
  }

  private differingBits(from: number, to: number): number {
    const { words } = this;
    let differing = 0;
    for (let i = from; i < to; i++) differing |= words[i] ^ words[from];
    return differing;
  }

  private count(from: number, to: number, shift: number): void {
    const { codes, words, spareCodes, spareWords, starts } = this;
    this.least = 255;
    this.most = 0;
    for (let i = from; i < to; i++) {
      const weight = (words[i] >>> shift) & 255;
      starts[weight]++;
      this.least = Math.min(this.least, weight);
      this.most = Math.max(this.most, weight);
      spareCodes[i] = codes[i];
      spareWords[i] = words[i];
    }
  }

  /** Turns the counts into starts. */
  private place(from: number, depth: number): void {
    const { starts, least, most } = this;
    for (let weight = least, start = from; weight <= most; weight++) {
      const count = starts[weight];
      if (count > 1) this.agreeing(start, start + count, depth + 1, weight);
      starts[weight] = start;
      start += count;
    }
  }

  private scatter(from: number, to: number, shift: number): void {
    const { codes, words, spareCodes, spareWords, starts } = this;
    for (let i = from; i < to; i++) {
      const at = starts[(spareWords[i] >>> shift) & 255]++;
      codes[at] = spareCodes[i];
      words[at] = spareWords[i];
    }
  }
}

/** Two sorted lists as one. Only the texts of the second take comparisons. */
function merged(first: Int32Array, second: readonly number[], compare: (a: number, b: number) => number): Int32Array {
  const all = new Int32Array(first.length + second.length);
  let done = 0;
  for (const [i, code] of second.entries()) {
    let [low, high] = [done, first.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(first[middle], code) < 0) low = middle + 1;
      else high = middle;
    }
    for (; done < low; done++) all[done + i] = first[done];
    all[done + i] = code;
  }
  all.set(first.subarray(done), done + second.length);
  return all;
}

/** The codes of a dictionary in the order of their texts, without that of the empty one. */
export function textOrder(dictionary: Dictionary, collation: Collation): Int32Array {
  const { weights = new Uint8Array(256) } = collation;
  const { plain, others } = divided(dictionary.packed, weights);
  const sort = new ByteSort(plain, dictionary.packed, weights);
  sort.run();
  const { ties } = sort;
  const texts = 64 * (others.length + ties.length) > dictionary.size ? dictionary.texts : undefined;
  const text = (code: number): string => (texts ? texts[code] : dictionary.text(code));
  const compare = (a: number, b: number): number => collation.compare(text(a), text(b));
  for (let i = 0; i < ties.length; i += 2) plain.subarray(ties[i], ties[i + 1]).sort(compare);
  return others.length ? merged(plain, others.sort(compare), compare) : plain;
}
