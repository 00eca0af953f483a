// The format is in section 4 of https://www.sqlite.org/fileformat.html.
const [HEADER, FRAME_HEADER] = [32, 24];
const MAGIC = 0x377f0682;

/** A database with every transaction that its log has committed. Undefined if the log is not one of this database. */
export function withLog(database: Buffer, log: Buffer): Buffer | undefined {
  if (log.length <= HEADER) return database;
  const [magic, pageSize] = [log.readUInt32BE(0), log.readUInt32BE(8)];
  const ownSize = database.length < 100 ? 0 : database.readUInt16BE(16);
  if ((magic & ~1) !== MAGIC || pageSize !== (ownSize === 1 ? 65_536 : ownSize) || pageSize % 8) return undefined;
  const view = new DataView(log.buffer, log.byteOffset, log.length);
  let [first, second] = [0, 0];
  const sum = (from: number, to: number): void => {
    for (let at = from; at < to; at += 8) {
      first = (first + view.getUint32(at, !(magic & 1)) + second) >>> 0;
      second = (second + view.getUint32(at + 4, !(magic & 1)) + first) >>> 0;
    }
  };
  const isSumAt = (at: number): boolean => first === view.getUint32(at) && second === view.getUint32(at + 4);
  sum(0, 24);
  if (!isSumAt(24)) return undefined;

  const step = FRAME_HEADER + pageSize;
  let [end, pages] = [HEADER, 0];
  // The log ends at the first frame that is half written, or left over from before the last checkpoint.
  for (let at = HEADER; at + step <= log.length; at += step) {
    sum(at, at + 8);
    sum(at + FRAME_HEADER, at + step);
    if (view.getBigUint64(at + 8) !== view.getBigUint64(16) || !isSumAt(at + 16)) break;
    if (view.getUint32(at + 4)) [end, pages] = [at + step, view.getUint32(at + 4)];
  }
  if (!pages) return database;
  if (pages * pageSize > database.length + log.length) return undefined;
  const current = Buffer.alloc(pages * pageSize);
  database.copy(current);
  for (let at = HEADER; at < end; at += step) {
    const page = view.getUint32(at);
    if (page && page <= pages) log.copy(current, (page - 1) * pageSize, at + FRAME_HEADER, at + step);
  }
  return current;
}
