import { type Format, TENTHS_PER_DAY } from '../../core/index.ts';
import { type StoredColumn } from '../fields/records.ts';
import { type Row } from '../fields/table-edges.ts';
import { type BlockScanner } from './block-scanner.ts';
import { withEmptyMarks } from './empty-marks.ts';
import { NumberStore } from './number-store.ts';

export function hasIsoDates(sample: readonly Row[], column: number): boolean {
  return sample.some((record) => /^\d{4}-\d\d-\d\d/.test(record.at(column) ?? ''));
}

/** The fastest path for dates (`D`) or timestamps (`T`), which takes only ISO ones that need no message. */
export class IsoColumn {
  private readonly values: NumberStore;
  private readonly type: 'D' | 'T';
  private readonly declared?: Format;
  private hasClock = false;

  constructor(capacity: number, type: 'D' | 'T', declared?: Format) {
    this.values = new NumberStore(capacity);
    this.type = type;
    this.declared = declared;
  }

  add(bytes: Uint8Array, scanner: BlockScanner, column: number, records: number): boolean {
    const { loops } = scanner;
    if (!loops) return false;
    const block = loops.numbers.subarray(0, records);
    const others = loops.readTimes(column, records, this.type === 'D');
    if (others && !withEmptyMarks(block, bytes, scanner, column)) return false;
    if (this.type === 'T' && !this.declared) this.hasClock ||= block.some((time) => time % TENTHS_PER_DAY > 0);
    this.values.add(block, loops);
    return true;
  }

  finish(): StoredColumn | undefined {
    const { values, type, declared } = this;
    if (!declared && (type === 'T' ? !this.hasClock : values.isBlank)) return undefined;
    const field = { format: declared ?? { type }, origin: declared ? 'declared' : 'inferred' } as const;
    return { field, column: values.finish(), warnings: [] };
  }
}
