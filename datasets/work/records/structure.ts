// How a file is cut into records: as `records` says, or else as its bytes show.
import { counted, type FanfoldError, fault, type FileSpec, grouped } from '../../../core/index.ts';
import { isRaw, isVariable, leavesOf, partsOf, sizeOf } from '../layout.ts';
import { Positions, type Reading, type RecordSpans } from '../reading.ts';
import { type Chain, describedRecords } from './descriptors.ts';
import { evenLines, evenly, lineEnds, narrowed, splitLines } from './lines.ts';
import { Walk } from './places.ts';

export interface Structured extends Reading {
  readonly structure: NonNullable<FileSpec['records']>;
  /** Of fixed records. */
  readonly length?: number;
}

/** Names the field that a byte of the record belongs to, or else the next one. */
export function fieldAt({ layout }: Reading, offset: number): string {
  const leaves = leavesOf(layout.root);
  const reaches = leaves.find(({ item, offset: own = Infinity, tables }) => own + sizeOf(tables[0] ?? item) > offset);
  return reaches ? `in ${reaches.item.name}` : `after ${leaves.at(-1)?.item.name}`;
}

function cutOff(reading: Reading, record: number, has: number, advice: string): FanfoldError {
  const message = `The file ends after ${counted(has, 'byte')} of record ${grouped(record)}, ${fieldAt(reading, has)}. It is cut off${advice}.`;
  return fault('bad-data', message, { file: reading.file });
}

export function checkedChain(reading: Reading, chain: Chain): Structured {
  const { starts, ends, broken } = chain;
  const last = starts.length - 1;
  if (broken === 'cut') throw cutOff(reading, last + 1, ends[last] - starts[last], ', or needs skipEnd');
  if (!broken) return { ...reading, records: chain, structure: 'rdw' };
  const message = `Record ${grouped(last + 2)} does not start with a record descriptor word. The file is damaged, or needs other values of records, skipStart or skipEnd.`;
  throw fault('bad-data', message, { file: reading.file });
}

function fixedRecords(reading: Reading, start: number, length: number): Structured | undefined {
  const { bytes, charset } = reading;
  const count = Math.floor((bytes.length - start) / length);
  const rest = bytes.subarray(start + count * length);
  const isEnd =
    rest.length <= 2 && [[], [0x1a], ...lineEnds(charset.ebcdic)].some((mark) => mark.join() === rest.join());
  return isEnd ? { ...reading, records: evenly(start, count, length), structure: 'fixed', length } : undefined;
}

/** Records with nothing between them, each as long as its counts make it. */
function variableRecords(reading: Reading, start: number): Structured {
  const [walk, starts, ends] = [new Walk(reading), new Positions(), new Positions()];
  const { length } = reading.bytes;
  for (let at = start; at < length;) {
    const end = Math.max(at + 1, walk.through(starts.length, at, length));
    if (end > length) throw cutOff(reading, starts.length + 1, length - at, ', or the layout does not fit it');
    starts.push(at);
    ends.push((at = end));
  }
  return { ...reading, records: { starts: starts.finish(), ends: ends.finish() }, structure: 'variable' };
}

function lineRecords(reading: Reading, start: number, length: number, raw: boolean): Structured | undefined {
  const { bytes, charset, file, spec } = reading;
  const text = bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes;
  const records = splitLines(text, start, charset.ebcdic, raw);
  if (!records) return undefined;
  const { starts, ends } = records;
  const last = starts.length - 1;
  const sizeAt = (i: number): number => ends[i] - starts[i];
  const isEven = (count: number): boolean =>
    starts.subarray(0, count).every((_, i) => !sizeAt(i) || sizeAt(i) === sizeAt(0));
  const byBytes = raw || (isEven(last + 1) && (last > 0 || sizeAt(0) === length));
  const narrow = byBytes ? undefined : narrowed(text.subarray(start), charset, file);
  // Narrowed bytes are not UTF-8 any more.
  if (narrow)
    return lineRecords({ ...reading, ...narrow, charset: { ...narrow.charset, name: 'UTF-8' } }, 0, length, raw);
  const unfinished = ends[last] === text.length && sizeAt(last) < length;
  // Unless the others are all whole, a short last line has only lost its trailing blanks.
  if (unfinished && (spec.header || (last > Number(!raw) && isEven(last) && sizeAt(0) >= length)))
    throw cutOff(reading, last + 1, sizeAt(last), ', or needs skipEnd');
  return { ...reading, records, structure: 'lines' };
}

function wrongLength(reading: Reading, start: number, length: number): FanfoldError {
  const size = reading.bytes.length - start;
  let fitting = length + 1;
  while (fitting < Math.min(size, 2 * length + 64) && size % fitting) fitting++;
  const hint = size % fitting ? '' : ` (${fitting} would fit)`;
  const advice = `, or its records are not ${counted(length, 'byte')} long. If so, set recordLength${hint}, or skipStart and skipEnd for bytes around the records`;
  return cutOff(reading, Math.floor(size / length) + 1, size % length, advice);
}

export function structured(reading: Reading, start: number): Structured {
  const { bytes, charset, layout, spec } = reading;
  const own = sizeOf(layout.root);
  const lengths = spec.recordLength ? [spec.recordLength] : [...new Set([Math.max(own, layout.longest ?? 0), own])];
  const [length] = lengths;
  const may = (structure: Structured['structure']): boolean => (spec.records ?? structure) === structure;
  const firstOf = <T>(make: (length: number) => T | undefined): T | undefined => lengths.map(make).find(Boolean);
  if (spec.records === 'variable') return variableRecords(reading, start);
  const even = may('lines') && firstOf((each) => evenLines(bytes, start, each, charset.ebcdic));
  const parts = partsOf(layout.root);
  const raw = parts.some((part) => part.occurs?.prefix?.storage === 'binary' || ('storage' in part && isRaw(part)));
  // Short lines of text can add up to the length of a record, so even line ends must be the only ones.
  const isAlone = ({ starts }: RecordSpans): boolean =>
    raw || spec.header === true || splitLines(bytes, start, charset.ebcdic, raw)?.starts.length === starts.length;
  if (even && isAlone(even)) return { ...reading, records: even, structure: 'lines' };
  const fixed = may('fixed') ? firstOf((each) => fixedRecords(reading, start, each)) : undefined;
  if (may('rdw') && start < bytes.length) {
    const chain = describedRecords(bytes, start);
    const [count, first] = [chain.starts.length, chain.ends[0] - chain.starts[0]];
    // A fixed record may start with its own length.
    const holds = chain.broken
      ? lengths.includes(first) || (count > 2 && !fixed)
      : chain.ends[0] - start !== fixed?.length;
    if (spec.records || (holds && (count > 1 || !fixed || lengths.includes(first))))
      return checkedChain(reading, chain);
  }
  const endsInLine = bytes.at(-1) === 0x0a || (charset.ebcdic && bytes.at(-1) === 0x15);
  // Filler may be binary too, so a line end is taken for one only among text.
  const isText = !raw && !bytes.subarray(start, start + 4096).some((byte) => byte < 9 && (byte > 0 || charset.ebcdic));
  if (may('lines') && (spec.records || isText || (!fixed && endsInLine))) {
    const lines = lineRecords(reading, start, length, raw);
    // One line that holds several records is a file of fixed ones with a line end after the last.
    if (lines && !(fixed && lines.records.starts.length === 1)) return lines;
    if (spec.records && spec.header && start < bytes.length && bytes.length - start < length)
      throw cutOff(reading, 1, bytes.length - start, '');
    const only = evenly(start, Number(start < bytes.length), bytes.length - start);
    if (spec.records) return { ...reading, records: only, structure: 'lines' };
  }
  if (fixed) return fixed;
  if (!spec.records && !spec.recordLength && isVariable(layout.root)) {
    try {
      return variableRecords(reading, start);
    } catch (thrown) {
      // Counts before the occurrences leave no fixed length to fall back on.
      if (parts.some(({ occurs }) => occurs?.prefix)) throw thrown;
    }
  }
  throw wrongLength(reading, start, length);
}
