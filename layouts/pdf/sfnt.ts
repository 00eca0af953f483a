// The container that TrueType and OpenType files share.

const TRUETYPE = 0x00010000;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A font file of these tables, which come in the order of their tags. */
export function sfnt(tables: readonly (readonly [tag: string, bytes: Uint8Array])[], flavour = TRUETYPE): Uint8Array {
  const padded = (length: number): number => (length + 3) & ~3;
  let offset = 12 + 16 * tables.length;
  const file = new Uint8Array(tables.reduce((size, [, bytes]) => size + padded(bytes.length), offset));
  const [view, power] = [viewOf(file), Math.floor(Math.log2(tables.length))];
  view.setUint32(0, flavour);
  [tables.length, 16 << power, power, 16 * tables.length - (16 << power)].forEach((n, i) =>
    view.setUint16(4 + 2 * i, n),
  );
  tables.forEach(([tag, bytes], i) => {
    for (let at = 0; at < 4; at++) file[12 + 16 * i + at] = tag.charCodeAt(at);
    file.set(bytes, offset);
    let checksum = 0;
    for (let at = 0; at < bytes.length; at += 4) checksum = (checksum + view.getInt32(offset + at)) | 0;
    [checksum, offset, bytes.length].forEach((n, field) => view.setUint32(16 + 16 * i + 4 * field, n));
    offset += padded(bytes.length);
  });
  return file;
}

/** A font file's tables by their tags. They share its bytes. */
export function tablesOf(file: Uint8Array): Map<string, Uint8Array> {
  const [view, tables] = [viewOf(file), new Map<string, Uint8Array>()];
  for (let at = 12; at < 12 + 16 * view.getUint16(4); at += 16) {
    const offset = view.getUint32(at + 8);
    tables.set(
      String.fromCharCode(...file.subarray(at, at + 4)),
      file.subarray(offset, offset + view.getUint32(at + 12)),
    );
  }
  return tables;
}
