import { type FileHandle, open } from 'node:fs/promises';

/** Fresh memory costs more than the copy, so a large file is read in halves, on two threads of Node's pool. */
const LARGE = 1 << 21;
/** From here on, Node's own reading refuses a file. */
const TOO_LARGE = 2 ** 31;

/** False if the file ends too soon. */
async function fill(file: FileHandle, bytes: Buffer, from: number, to: number): Promise<boolean> {
  for (let at = from, bytesRead; at < to; at += bytesRead) {
    ({ bytesRead } = await file.read(bytes, at, to - at, at));
    if (!bytesRead) return false;
  }
  return true;
}

export async function readWhole(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const facts = await file.stat();
    const { size } = facts;
    if (facts.isFile() && size >= LARGE && size < TOO_LARGE) {
      const [bytes, half] = [Buffer.allocUnsafeSlow(size), size >>> 1];
      const filled = await Promise.all([fill(file, bytes, 0, half), fill(file, bytes, half, size)]);
      if (filled.every(Boolean)) return bytes;
    }
    return await file.readFile();
  } finally {
    await file.close();
  }
}
