import { type Batch, type BatchCell, type Canvas, isBatchCell, type Place } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';
import { type Cell, type Content } from './cell.ts';

class EitherCell<Inner extends Cell> implements Cell {
  readonly mostLines: number;
  protected readonly first: Inner;
  protected readonly second: Inner;

  constructor(first: Inner, second: Inner) {
    this.mostLines = Math.max(first.mostLines, second.mostLines);
    this.first = first;
    this.second = second;
  }

  lines(index: number): number {
    return this.first.lines(index) || this.second.lines(index);
  }

  write(index: number, line: number, out: ByteWriter): number {
    return this.first.write(index, line, out) || this.second.write(index, line, out);
  }
}

class EitherBatchCell extends EitherCell<BatchCell> implements BatchCell {
  readonly widest = Math.max(this.first.widest, this.second.widest);
  readonly surplus = Math.max(this.first.surplus, this.second.surplus);

  fill(canvas: Canvas, batch: Batch, place: Place): void {
    this.first.fill(canvas, batch, place);
    this.second.fill(canvas, batch, place);
  }
}

/** Two contents in one place. At each index, at least one of them is blank. */
export function either(first: Content, second: Content): Content {
  return {
    ...first,
    width: Math.max(first.width, second.width),
    fit(width, characters) {
      const [a, b] = [first.fit(width, characters), second.fit(width, characters)];
      return isBatchCell(a) && isBatchCell(b) ? new EitherBatchCell(a, b) : new EitherCell(a, b);
    },
  };
}
