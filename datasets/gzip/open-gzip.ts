import { fault } from '../../core/index.ts';
import { openBytes, type Opener } from '../open-bytes.ts';

const MAX_UNPACKED_BYTES = 2 ** 30;
/** No byte of deflated data stands for more. */
const MAX_RATIO = 1032;
/** Some web servers compress a compressed file again. */
const MAX_LAYERS = 2;

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The platform's stream checks the checksum, which fflate does not. */
export async function gunzip(packed: Uint8Array, file: string, limit = MAX_UNPACKED_BYTES): Promise<Uint8Array> {
  const tooLarge = `unpacks to more than the limit of ${limit / 2 ** 20} MiB`;
  // The last four bytes state the size, unless the file is cut off or has several parts.
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const last = packed.length < 18 ? 0 : view.getUint32(packed.length - 4, true);
  const stated = last > MAX_RATIO * packed.length ? 0 : last;
  if (stated > limit) throw fault('limit', `The gzip file ${tooLarge}, or it is cut off.`, { file });

  const stream = new DecompressionStream('gzip');
  const writer = stream.writable.getWriter();
  // A failure to write shows on the reading side too.
  void Promise.allSettled([writer.write(packed as Uint8Array<ArrayBuffer>), writer.close()]);
  const reader = (stream.readable as ReadableStream<Uint8Array>).getReader();
  let bytes = new Uint8Array(stated);
  for (let length = 0; ;) {
    const { value } = await reader.read().catch(() => {
      throw fault('damaged-file', 'The gzip file is damaged or cut off.', { file });
    });
    if (!value) return bytes.subarray(0, length);
    const needed = length + value.length;
    if (needed > limit) {
      await reader.cancel().catch(() => undefined);
      throw fault('limit', `The gzip file ${tooLarge}.`, { file });
    }
    if (needed > bytes.length) {
      const larger = new Uint8Array(Math.min(limit, 2 * needed));
      larger.set(bytes.subarray(0, length));
      bytes = larger;
    }
    bytes.set(value, length);
    length = needed;
  }
}

export const openGzip: Opener = async (source, spec, readPath, databases) => {
  let { bytes } = source;
  for (let layers = 0; isGzip(bytes); layers++) {
    if (layers === MAX_LAYERS)
      throw fault('limit', `The file is compressed more than the limit of ${MAX_LAYERS} times.`, { file: source.name });
    bytes = await gunzip(bytes, source.name);
  }
  const file = await openBytes({ ...source, bytes }, spec, readPath, databases);
  return { ...file, heldBytes: bytes.buffer.byteLength + (file.heldBytes ?? 0) };
};
