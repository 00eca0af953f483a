// The byte order and the kind of floats, which no layout states.
import { type Diagnostic, type FileSpec, warning } from '../../../core/index.ts';
import { type Item, type Leaf } from '../layout.ts';
import { placer } from '../records/places.ts';
import { type Reading } from '../reading.ts';
import { cannotBeIbm, floatReader } from './floats.ts';
import { binaryReader, isFilled } from './numbers.ts';

export interface Conventions {
  readonly isLittle: (item: Item) => boolean;
  readonly ibm: boolean;
  readonly detected: Readonly<Record<string, string>>;
  readonly warnings: readonly Diagnostic[];
}

const SAMPLE = 1000;

/** COBOL's plain binary is big-endian everywhere, so beside native numbers it does not follow `byteOrder`. */
export function statedConventions(leaves: readonly Leaf[], { byteOrder, floats }: FileSpec): Conventions {
  const mixed = leaves.some(({ item }) => item.native && item.storage === 'binary');
  const isLittle = ({ native }: Item): boolean => byteOrder === 'little' && (native === true || !mixed);
  return { isLittle, ibm: floats === 'ibm', detected: {}, warnings: [] };
}

export function conventionsOf(reading: Reading, leaves: readonly Leaf[]): Conventions {
  const { bytes, charset, spec, file, records } = reading;
  const native = leaves.filter(
    ({ item }) => item.native && item.bytes > 1 && (item.storage === 'binary' || item.storage === 'float'),
  );
  const first = { ...records, starts: records.starts.subarray(0, SAMPLE), ends: records.ends.subarray(0, SAMPLE) };
  const place = placer({ ...reading, records: first }, native);
  const samples = native.map((leaf) => {
    const [{ item }, { from, to }] = [leaf, place(leaf)];
    return {
      item,
      places: from.filter((at, n) => to[n] - at === item.bytes && !isFilled(bytes, at, to[n], charset.blank)),
    };
  });
  const floats = samples.filter(({ item }) => item.storage === 'float');
  const warnings: Diagnostic[] = [];
  let { byteOrder, floats: kind } = spec;
  if (!byteOrder && !charset.ebcdic) {
    // In the wrong order, everyday numbers become huge or tiny.
    const [big, little] = [false, true].map((reversed) =>
      samples.reduce((sum, { item, places }) => {
        const read =
          item.storage === 'float'
            ? floatReader(bytes, item.bytes, false, reversed)
            : binaryReader(bytes, item, reversed);
        const oddness = (at: number): number => Math.abs(Math.log2(Math.abs(Number(read(at, at + item.bytes))) || 1));
        return places.reduce((total, at) => total + Math.min(1100, oddness(at)), sum);
      }, 0),
    );
    byteOrder = little < big ? 'little' : 'big';
    const message = `Binary numbers such as ${native[0]?.item.name} are read as ${byteOrder}-endian, which gives the likelier values. Set byteOrder to ${byteOrder} to confirm that, or to the other.`;
    if (big !== little) warnings.push(warning('byte-order-guessed', message, { file }));
  }
  if (!kind) {
    kind = charset.ebcdic && !floats.some(({ places }) => places.some((at) => cannotBeIbm(bytes, at))) ? 'ibm' : 'ieee';
    const shown = floats.find(({ places }) => places.some((at) => bytes[at] > 0));
    if (kind === 'ibm' && shown) {
      const at = shown.places.find((each) => bytes[each] > 0) ?? 0;
      const [ibm, ieee] = [true, false].map((each) => floatReader(bytes, shown.item.bytes, each, false)(at));
      const message = `Floats are read as IBM hexadecimal, so ${shown.item.name} has ${ibm} where IEEE would give ${ieee}. Set floats to ibm or ieee.`;
      warnings.push(warning('floats-guessed', message, { file }));
    }
  }
  const detected = { ...(native.length && { byteOrder: byteOrder ?? 'big' }), ...(floats.length && { floats: kind }) };
  return { ...statedConventions(leaves, { byteOrder, floats: kind }), detected, warnings };
}
