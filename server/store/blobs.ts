/** The same bytes, as both drivers take them. */
export function asBlob(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A driver may give a part of a larger buffer, which no typed array could be laid over, and no worker should be sent. */
export function fromBlob(blob: Uint8Array): Uint8Array {
  return blob.length === blob.buffer.byteLength ? new Uint8Array(blob.buffer) : new Uint8Array(blob);
}
