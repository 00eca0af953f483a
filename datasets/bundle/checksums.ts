// fflate does not check a zip file's checksums, and a changed byte would pass for a changed figure.

let table: Int32Array | undefined;

/** Each 256 entries are for a byte that is followed by one more zero byte than in those before. */
function tableEntry(place: number): number {
  let crc = place & 0xff;
  for (let bit = 8 * (place >> 8) + 8; bit > 0; bit--) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
}

/** CRC-32, as a zip file has it. It takes four bytes a step, since every block of a user file passes through it. */
export function checksum(bytes: Uint8Array): number {
  const steps = (table ??= Int32Array.from({ length: 1024 }, (_, place) => tableEntry(place)));
  let crc = -1;
  let i = 0;
  for (; i < bytes.length % 4; i++) crc = steps[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  for (; i < bytes.length; i += 4) {
    crc =
      steps[768 + ((crc ^ bytes[i]) & 0xff)] ^
      steps[512 + (((crc >>> 8) ^ bytes[i + 1]) & 0xff)] ^
      steps[256 + (((crc >>> 16) ^ bytes[i + 2]) & 0xff)] ^
      steps[(crc >>> 24) ^ bytes[i + 3]];
  }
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
