import { MODULE } from './simd-module.ts';

type Global = WebAssembly.Global<'i32'>;

/** What simd/index.ts exports. */
interface Exports extends Record<'CELLS' | 'INTEGERS' | 'MAX_FIELDS' | 'VALUES' | 'WINDOW' | 'WINDOW_BYTES', Global> {
  readonly memory: WebAssembly.Memory;
  readonly least: WebAssembly.Global<'f64'>;
  readonly most: WebAssembly.Global<'f64'>;
  readonly mostDigits: Global;
  readonly mostPlaces: Global;
  readonly scannedTo: Global;
  readonly setWindow: (from: number, to: number, width: number) => void;
  readonly scanLines: (start: number, delimiter: number, first: number, most: number) => number;
  readonly cutColumn: (column: number, first: number, lines: number) => void;
  readonly readNumbers: (column: number, records: number, mark: number, decimals: number) => number;
  readonly narrowNumbers: (count: number) => number;
  readonly readTimes: (column: number, records: number, inDays: boolean) => number;
  readonly codeTexts: (column: number, first: number, records: number, id: number) => number;
  readonly rememberText: (record: number, code: number) => void;
  readonly utf8Length: (length: number) => number;
}

/** The loops, with views of their memory. A thread has only one, so a block is read to its end before another starts. */
export interface Loops extends Exports {
  readonly window: Uint8Array;
  readonly cells: Int32Array;
  readonly numbers: Float64Array;
  readonly integers: Int32Array;
}

function instantiate(): Loops | undefined {
  let loops: Exports;
  try {
    const bytes = Uint8Array.from(atob(MODULE), (byte) => byte.charCodeAt(0));
    loops = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Exports;
  } catch {
    // WebAssembly or its SIMD is missing or forbidden, or there is no address space for its memory.
    return undefined;
  }
  const [{ buffer }, fields] = [loops.memory, loops.MAX_FIELDS.value];
  return {
    ...loops,
    window: new Uint8Array(buffer, loops.WINDOW.value, loops.WINDOW_BYTES.value),
    cells: new Int32Array(buffer, loops.CELLS.value, 2 * fields),
    numbers: new Float64Array(buffer, loops.VALUES.value, fields),
    integers: new Int32Array(buffer, loops.INTEGERS.value, fields),
  };
}

let made: { loops?: Loops } | undefined;

/** Missing where they cannot run. The general code then reads everything, with the same result. */
export function simdLoops(): Loops | undefined {
  return (made ??= { loops: instantiate() }).loops;
}

/** Copies as much of the file as fits into the window, and returns where that ends. */
export function fillWindow({ window }: Loops, bytes: Uint8Array, from: number): number {
  const to = Math.min(bytes.length, from + window.length);
  window.set(bytes.subarray(from, to));
  return to;
}
