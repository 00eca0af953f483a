import { type Collation } from '../values/collation.ts';
import { textOrder } from './text-order.ts';

/** Texts as Arrow holds them: UTF-8, with each one's start, and the last one's end, in `offsets`. */
export interface PackedTexts {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

/** A server keeps a dictionary from run to run, and notebooks can name any number of collations. */
const MOST_COLLATIONS = 3;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function pack(texts: readonly string[]): PackedTexts {
  const encoder = new TextEncoder();
  const bytes = encoder.encode(texts.join(''));
  const offsets = new Int32Array(texts.length + 1);
  const length = (text: string): number => (/[\x80-\uffff]/.test(text) ? encoder.encode(text).length : text.length);
  texts.forEach((text, i) => (offsets[i + 1] = offsets[i] + length(text)));
  return { bytes, offsets };
}

function unpack({ bytes, offsets }: PackedTexts): string[] {
  const count = offsets.length - 1;
  const all = offsets[count] < 2 ** 28 ? decoder.decode(bytes.subarray(0, offsets[count])) : undefined;
  // Slicing one ASCII string is many times faster than decoding each text.
  const text = (i: number): string =>
    all?.length === offsets[count]
      ? all.slice(offsets[i], offsets[i + 1])
      : decoder.decode(bytes.subarray(offsets[i], offsets[i + 1]));
  return Array.from({ length: count }, (_, i) => text(i));
}

/** The distinct texts of a column, without trailing blanks. Code 0 is always the empty text. */
export class Dictionary {
  readonly size: number;
  private decoded?: readonly string[];
  private encoded?: PackedTexts;
  private readonly ranksByCollation = new Map<string, Int32Array>();

  constructor(texts: readonly string[] | PackedTexts) {
    if ('bytes' in texts) this.encoded = texts;
    else this.decoded = texts;
    this.size = 'bytes' in texts ? texts.offsets.length - 1 : texts.length;
  }

  get texts(): readonly string[] {
    return (this.decoded ??= unpack(this.packed));
  }

  get packed(): PackedTexts {
    return (this.encoded ??= pack(this.texts));
  }

  /** One text, without decoding the others. */
  text(code: number): string {
    if (this.decoded) return this.decoded[code];
    const { bytes, offsets } = this.packed;
    return decoder.decode(bytes.subarray(offsets[code], offsets[code + 1]));
  }

  /** Each code's place in text order. The empty text is first. */
  ranks(collation: Collation): Int32Array {
    const known = this.ranksByCollation.get(collation.name);
    if (known) return known;
    const [order, ranks] = [textOrder(this, collation), new Int32Array(this.size)];
    for (let i = 0; i < order.length; i++) ranks[order[i]] = i + 1;
    if (this.ranksByCollation.size === MOST_COLLATIONS) this.ranksByCollation.clear();
    this.ranksByCollation.set(collation.name, ranks);
    return ranks;
  }
}

/** Gives each distinct text a code. */
export class DictionaryBuilder {
  private readonly codes = new Map([['', 0]]);

  code(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) this.codes.set(text, (code = this.codes.size));
    return code;
  }

  finish(): Dictionary {
    return new Dictionary([...this.codes.keys()]);
  }
}
