import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRuns } from '../../datasets/parquet/runs.ts';

const littleEndian = (value, length) => Array.from({ length }, (_, i) => Number((value >> BigInt(8 * i)) & 255n));

/** A run as the format defines it, and the values that it stands for. */
function runOf(width) {
  const value = fc.bigInt(0n, 2n ** BigInt(width) - 1n);
  const repeated = fc.tuple(value, fc.nat(60)).map(([one, count]) => ({
    bytes: [2 * count, ...littleEndian(one, Math.ceil(width / 8))],
    values: Array(count).fill(one),
  }));
  const packed = fc.array(fc.array(value, { minLength: 8, maxLength: 8 }), { maxLength: 3 }).map((groups) => {
    const bits = groups.flat().reduceRight((all, each) => (all << BigInt(width)) | each, 0n);
    return { bytes: [2 * groups.length + 1, ...littleEndian(bits, groups.length * width)], values: groups.flat() };
  });
  return fc.oneof(repeated, packed);
}

test('runs of every width read back, and a page that ends too soon does not', () => {
  const pages = fc.integer({ min: 1, max: 32 }).chain((width) => fc.tuple(fc.constant(width), fc.array(runOf(width))));
  fc.assert(
    fc.property(pages, fc.nat(7), ([width, runs], padding) => {
      const values = runs.flatMap((run) => run.values.map((value) => Number(BigInt.asIntN(32, value))));
      const { buffer } = Uint8Array.from(runs.flatMap((run) => run.bytes));
      const read = (count) => [...readRuns({ view: new DataView(buffer), offset: 0 }, width, count, buffer.byteLength)];
      const count = Math.max(0, values.length - padding);
      expect(read(count)).toEqual(values.slice(0, count));
      expect(() => read(values.length + 1)).toThrow(RangeError);
    }),
    { seed: 20_240_229, numRuns: 300 },
  );
});
