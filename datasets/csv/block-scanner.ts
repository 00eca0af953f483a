import { type CsvText, Scanner } from './scanner.ts';
import { fillWindow, type Loops, simdLoops } from './simd-loops.ts';

/** Without the SIMD loops. A block's field positions and bytes should stay in the processor's cache. */
const BLOCK_FIELDS = 16_384;

/** Scans a table's records. The SIMD loops take the plain lines, and fill only the cells of the `wanted` columns. */
export class BlockScanner extends Scanner {
  readonly loops?: Loops;
  private readonly wanted: readonly number[];

  constructor(text: CsvText, start: number, width: number, wanted: readonly number[]) {
    const loops = simdLoops();
    const records = loops ? Math.floor(loops.numbers.length / width) : Math.ceil(BLOCK_FIELDS / width);
    super(text, start, width, records, true, loops?.cells);
    this.loops = loops;
    this.wanted = wanted;
  }

  override next(): number {
    const { loops, width, wanted } = this;
    if (!loops) return super.next();
    const { bytes, delimiter } = this.text;
    const most = this.filled.length;
    let records = 0;
    while (!records && this.at < bytes.length) {
      const end = fillWindow(loops, bytes, this.at);
      loops.setWindow(this.at, end, width);
      // A line that starts after this may well end beyond the window, so it is left for the next.
      const last = end < bytes.length ? (this.at + end) / 2 : end;
      while (records < most && this.at < last) {
        const plain = this.blanksPending ? 0 : loops.scanLines(this.at, delimiter, records, most - records);
        if (plain) {
          for (const column of wanted) loops.cutColumn(column, records, plain);
          this.at = loops.scannedTo.value;
          records += plain;
        }
        // Where one line is not plain, the next few are unlikely to be.
        records = this.anyLines(records, Math.min(most, records + (plain ? 1 : 32)), last);
      }
    }
    return records;
  }
}
