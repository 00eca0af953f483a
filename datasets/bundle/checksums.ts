// fflate does not check a zip file's checksums, and a changed byte would pass for a changed figure.

let table: Int32Array | undefined;

function tableEntry(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
}

/** CRC-32, as a zip file has it. */
export function checksum(bytes: Uint8Array): number {
  const steps = (table ??= Int32Array.from({ length: 256 }, (_, byte) => tableEntry(byte)));
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = steps[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

const [DIRECTORY_END, ZIP64_LOCATOR] = [0x06054b50, 0x07064b50];

/** The checksums of the first `count` entries in a zip file's directory. Past a damaged place they match nothing. */
export function listedChecksums(zip: Uint8Array, count: number): number[] {
  const short = (at: number): number => zip[at] | (zip[at + 1] << 8);
  const long = (at: number): number => short(at) + short(at + 2) * 0x10000;
  let end = zip.length - 22;
  while (end > 0 && long(end) !== DIRECTORY_END) end--;
  let at = long(end - 20) === ZIP64_LOCATOR ? long(long(end - 12) + 48) : long(end + 16);
  return Array.from({ length: count }, () => {
    const listed = long(at + 16);
    // The header is followed by the name, an extra field and a comment.
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
    return listed;
  });
}
