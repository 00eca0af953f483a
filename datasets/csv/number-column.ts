import { type Format, isDecimal } from '../../core/index.ts';
import { NumberReader } from '../fields/number-reader.ts';
import { type StoredColumn } from '../fields/records.ts';
import { holdsEmptyMark, type Spelling } from '../fields/spelling.ts';
import { type BlockScanner } from './block-scanner.ts';
import { withEmptyMarks } from './empty-marks.ts';
import { NumberStore } from './number-store.ts';
import { type Loops } from './simd-loops.ts';

/** Any integer of this many digits is exact in a double. */
const SAFE_DIGITS = 15;
const POWERS = Float64Array.from({ length: SAFE_DIGITS + 1 }, (_, i) => Number(`1e${i}`));

/**
 * The fast path for a column of numbers: digits go from the file's bytes straight into scaled integers.
 * It gives up at anything that needs a message, and the column is then read as text and converted.
 */
export class NumberColumn {
  private readonly values: NumberStore;
  private digits = 0;
  private decimals = 0;
  private readonly reader: NumberReader;
  private readonly declared?: Format;
  private allPlain = true;

  constructor(capacity: number, spelling: Spelling, declared?: Format) {
    this.values = new NumberStore(capacity);
    this.reader = new NumberReader(spelling, declared !== undefined);
    this.declared = declared;
  }

  /** Takes a block's values, or returns false. */
  add(bytes: Uint8Array, scanner: BlockScanner, column: number, records: number): boolean {
    const { cells, width, loops } = scanner;
    if (this.allPlain) {
      if (loops && this.addPlain(bytes, scanner, loops, column, records)) return true;
      this.endPlain();
    }
    const { reader } = this;
    const block = loops?.numbers.subarray(0, records) ?? new Float64Array(records);
    for (let record = 0, cell = 2 * column; record < records; record++, cell += 2 * width) {
      const [from, to] = [cells[cell], cells[cell + 1]];
      if (from === to || !reader.read(bytes, from, to, record)) {
        if (!holdsEmptyMark(bytes, from, to)) return false;
        block[record] = NaN;
        continue;
      }
      if (reader.digits + reader.decimals > SAFE_DIGITS) return false;
      if (reader.decimals > this.decimals) {
        for (let i = 0; i < record; i++) block[i] *= POWERS[reader.decimals - this.decimals];
        this.rescale(reader.decimals);
      }
      block[record] = reader.units * POWERS[this.decimals - reader.places];
    }
    this.values.add(block, loops);
    return true;
  }

  private endPlain(): void {
    this.allPlain = false;
    this.reader.includePlain(this.digits, this.decimals);
  }

  private rescale(decimals: number): void {
    this.values.scale(POWERS[decimals - this.decimals]);
    this.decimals = decimals;
  }

  /** Takes a block if all its numbers are such as -12.5. */
  private addPlain(bytes: Uint8Array, scanner: BlockScanner, loops: Loops, column: number, records: number): boolean {
    const mark = this.reader.mark.charCodeAt(0);
    const others = loops.readNumbers(column, records, mark, this.decimals);
    const digits = Math.max(this.digits, loops.mostDigits.value);
    const decimals = Math.max(this.decimals, loops.mostPlaces.value);
    if (digits + decimals > SAFE_DIGITS) return false;
    if (decimals > this.decimals) loops.readNumbers(column, records, mark, decimals);
    const block = loops.numbers.subarray(0, records);
    if (others && !withEmptyMarks(block, bytes, scanner, column)) return false;
    if (decimals > this.decimals) this.rescale(decimals);
    this.digits = digits;
    this.values.add(block, loops);
    return true;
  }

  /** The column, unless it has no number at all or its spelling or its declared format needs a closer look. */
  finish(): StoredColumn | undefined {
    if (this.allPlain) this.endPlain();
    const { reader, declared } = this;
    const { digits, decimals, format } = reader;
    const needsLook = reader.markDoubt() ?? reader.unitDoubt() ?? reader.surprise();
    if (needsLook !== undefined || reader.areCodes || format.type === 'F' || !(digits || declared)) return undefined;
    if (declared) {
      const fits = isDecimal(declared) && declared.digits >= digits && declared.decimals >= decimals;
      if (!fits || digits + declared.decimals > SAFE_DIGITS) return undefined;
      if (declared.decimals > decimals) this.rescale(declared.decimals);
    }
    return {
      field: { format: declared ?? format, origin: declared ? 'declared' : 'inferred' },
      column: this.values.finish(),
      warnings: [],
      detected: { decimal: reader.settledMark },
    };
  }
}
