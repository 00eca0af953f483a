import * as arrow from 'apache-arrow';
import { Decompress, decompress } from 'fzstd';
import { warning } from '../../core/index.ts';
import { checkUnpackedSize, ensure, unlessDamaged } from '../fields/damage.ts';
import { type Opener } from '../open-bytes.ts';
import { checkFraming } from './ipc-framing.ts';
import { unpackLz4Frame } from './lz4-frame.ts';
import { openArrow } from './open-arrow.ts';

const { compressionRegistry, CompressionType } = arrow;

function zstdSize(packed: Uint8Array, file: string): number {
  let size = 0;
  new Decompress((piece) => checkUnpackedSize((size += piece.length), file)).push(packed, true);
  return size;
}

const CODECS = [
  [CompressionType.LZ4_FRAME, unpackLz4Frame, (packed: Uint8Array) => unpackLz4Frame(packed)],
  [CompressionType.ZSTD, decompress, zstdSize],
] as const;

/** The registry of codecs is shared with any program that uses Arrow beside us, so it is left as it was. */
function unpackedTable(bytes: Uint8Array, file: string): { table: arrow.Table; heldBytes: number } {
  const before = CODECS.map(([type]) => compressionRegistry.get(type));
  let total = 0;
  for (const [type, unpack, measure] of CODECS) {
    const decode = (packed: Uint8Array): Uint8Array => {
      // A buffer's unpacked size stands just before it, except that Arrow for JavaScript writes the packed size there.
      const stated = Number(new DataView(packed.buffer, packed.byteOffset - 8).getBigUint64(0, true));
      const size = stated === packed.length ? measure(packed, file) : stated;
      checkUnpackedSize((total += size), file);
      // With room to spare, since Arrow views the bytes as words of up to 8.
      const output = new Uint8Array(size + (-size & 7));
      if (size) unpack(packed, output.subarray(0, size));
      return output;
    };
    compressionRegistry.set(type, { decode });
  }
  try {
    return { table: arrow.tableFromIPC(bytes), heldBytes: total };
  } finally {
    CODECS.forEach(([type], i) => compressionRegistry.set(type, before[i] ?? {}));
  }
}

/** Opens an Arrow IPC file or stream. */
export const openIpc: Opener = ({ bytes, name: file }, spec) =>
  unlessDamaged(
    file,
    () => 'The Arrow file is damaged or cut off. Copy or write it again.',
    () => {
      const ended = checkFraming(bytes, file);
      const { table, heldBytes } = unpackedTable(bytes, file);
      ensure(table.batches.every(({ numRows }) => numRows >= 0));
      const doubt = warning('cut-off', 'The Arrow stream has no end mark, so records may be missing.', { file });
      return { ...openArrow(table, file, spec, ended ? [] : [doubt]), heldBytes };
    },
  );
