import { type FileSpec, grouped } from '../../core/index.ts';
import { type Charset } from './charset.ts';
import { type Conventions } from './decode/conventions.ts';
import { type Layout } from './layout.ts';

/** Where each record starts and ends. */
export interface RecordSpans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Each one's place among all the file's records, if some are passed over. */
  readonly places?: Int32Array;
}

/** All that is known of an opened work file. */
export interface Reading {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly spec: FileSpec;
  readonly charset: Charset;
  readonly layout: Layout;
  readonly records: RecordSpans;
  readonly conventions: Conventions;
}

export function recordName({ places }: RecordSpans, index: number): string {
  return `record ${grouped((places?.[index] ?? index) + 1)}`;
}

/** A list of positions that grows. */
export class Positions {
  length = 0;
  private values = new Int32Array(16);

  push(value: number): void {
    if (this.length === this.values.length) {
      const old = this.values;
      this.values = new Int32Array(2 * old.length);
      this.values.set(old);
    }
    this.values[this.length++] = value;
  }

  finish(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
