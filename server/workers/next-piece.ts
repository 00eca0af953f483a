/** The next `size` bytes or a few more, in a buffer that can be moved. The reader may only lend its chunks. */
export async function nextPiece(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  size: number,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; last: boolean }> {
  const chunks: Uint8Array[] = [];
  let [length, last] = [0, false];
  while (!last && length < size) {
    if (chunks.length > 1) chunks[chunks.length - 2] = new Uint8Array(chunks[chunks.length - 2]);
    const { done, value = new Uint8Array() } = await reader.read();
    chunks.push(value);
    [length, last] = [length + value.length, done];
  }
  const bytes = new Uint8Array(length);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return { bytes, last };
}
