// Records that each start with their length.
import { Positions, type RecordSpans } from '../reading.ts';

interface Descriptor {
  readonly size: number;
  /** The length counts the descriptor too. */
  readonly inclusive: boolean;
  readonly little: boolean;
}

/** The mainframe's; those of COBOL compilers and transfer programs on other machines; and Natural's on a PC. */
const DESCRIPTORS: readonly Descriptor[] = [
  { size: 4, inclusive: true, little: false },
  { size: 4, inclusive: false, little: false },
  { size: 4, inclusive: true, little: true },
  { size: 4, inclusive: false, little: true },
  { size: 2, inclusive: false, little: true },
];

export interface Chain extends RecordSpans {
  /** Set if the descriptors stop before the file does: at the last record, which is cut off, or after it. */
  readonly broken?: 'cut' | 'bad';
}

function follow(bytes: Uint8Array, outer: RecordSpans, { size, inclusive, little }: Descriptor): Chain {
  const [starts, ends] = [new Positions(), new Positions()];
  const chain = (broken?: Chain['broken']): Chain => ({ starts: starts.finish(), ends: ends.finish(), broken });
  for (let i = 0; i < outer.starts.length; i++) {
    const end = outer.ends[i];
    for (let at = outer.starts[i]; at < end;) {
      const length =
        (little ? bytes[at] + 256 * bytes[at + 1] : 256 * bytes[at] + bytes[at + 1]) - (inclusive ? size : 0);
      if (at + size > end || length < Number(!inclusive) || (size === 4 && bytes[at + 2] + bytes[at + 3]))
        return chain('bad');
      starts.push(at + size);
      ends.push(Math.min((at += size + length), end));
      if (at > end) return chain('cut');
    }
  }
  return chain();
}

/** The records by the kind of descriptor that holds furthest. Blocks, which have descriptors too, are opened. */
export function describedRecords(bytes: Uint8Array, start: number): Chain {
  const whole = { starts: Int32Array.of(start), ends: Int32Array.of(bytes.length) };
  let best: Chain | undefined;
  for (const descriptor of DESCRIPTORS) {
    const chain = follow(bytes, whole, descriptor);
    if (descriptor === DESCRIPTORS[0] && chain.starts.length) {
      const inner = follow(bytes, chain, descriptor);
      if (inner.starts.length >= chain.starts.length && (!inner.broken || inner.broken === chain.broken))
        return { ...inner, broken: chain.broken };
    }
    if (!chain.broken) return chain;
    if (!best || (descriptor.size === 4 && chain.starts.length > Math.max(2, best.starts.length))) best = chain;
  }
  return best ?? whole;
}
