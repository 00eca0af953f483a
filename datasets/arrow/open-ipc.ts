import * as arrow from 'apache-arrow';
import { decompress } from 'fzstd';
import { warning } from '../../core/index.ts';
import { checkUnpackedSize, ensure, unlessDamaged } from '../fields/damage.ts';
import { type Opener } from '../open-bytes.ts';
import { checkFraming } from './ipc-framing.ts';
import { unpackLz4Frame } from './lz4-frame.ts';
import { openArrow } from './open-arrow.ts';

const { compressionRegistry, CompressionType } = arrow;
const CODECS = [
  [CompressionType.LZ4_FRAME, unpackLz4Frame],
  [CompressionType.ZSTD, decompress],
] as const;

/** The registry of codecs is shared with any program that uses Arrow beside us, so it is left as it was. */
function unpackedTable(bytes: Uint8Array, file: string): arrow.Table {
  const before = CODECS.map(([type]) => compressionRegistry.get(type));
  let total = 0;
  for (const [type, unpack] of CODECS) {
    const decode = (packed: Uint8Array): Uint8Array => {
      // A buffer's unpacked size stands just before it.
      const size = Number(new DataView(packed.buffer, packed.byteOffset - 8).getBigUint64(0, true));
      checkUnpackedSize((total += size), file);
      // With room to spare, since Arrow views the bytes as words of up to 8.
      const output = new Uint8Array(size + (-size & 7));
      if (size) unpack(packed, output.subarray(0, size));
      return output;
    };
    compressionRegistry.set(type, { decode });
  }
  try {
    return arrow.tableFromIPC(bytes);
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
      const table = unpackedTable(bytes, file);
      ensure(table.batches.every(({ numRows }) => numRows >= 0));
      const doubt = warning('cut-off', 'The Arrow stream has no end mark, so records may be missing.', { file });
      return ended ? openArrow(table, file, spec) : openArrow(table, file, spec, [doubt]);
    },
  );
