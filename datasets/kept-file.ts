import { type Column, type DataFile, type FileSpec } from '../core/index.ts';
import { remembering } from './remembering.ts';

/** For what an opened file holds in small objects, so that many ways to open a tiny one count too. */
const BYTES_A_NAME = 1024;
/** The engine keeps ranks, indexes and strings with a column. They are reckoned as large as the column itself. */
const COLUMN_FACTOR = 2;

const sizeOf = ({ byteLength, dictionary, children }: Column): number =>
  children.length
    ? byteLength - children[0].byteLength + sizeOf(children[0])
    : byteLength + (dictionary?.byteLength ?? 0);

/** A file's bytes, and what runs have decoded of them. A host keeps it for as long as the file is unchanged. */
export class KeptFile {
  readonly bytes: Uint8Array;
  /** An estimate of the memory that it holds. It grows as columns are read. */
  size: number;
  private readonly opened = new Map<string, DataFile>();

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.size = bytes.buffer.byteLength + BYTES_A_NAME;
  }

  /** The file as `open` gave it for the same name and keys before, if that depends on nothing else. */
  async open(name: string, spec: FileSpec, open: () => Promise<DataFile>): Promise<DataFile> {
    if (spec.copybook !== undefined || spec.ddm !== undefined) return open();
    const key = JSON.stringify([name, spec]);
    const known = this.opened.get(key);
    if (known) return known;
    const file = await open();
    // A database narrows what it reads by each run's selection.
    if (file.tables) return file;
    this.size += (file.heldBytes ?? 0) + 2 * key.length + BYTES_A_NAME * file.names.length;
    const kept = remembering(file, (column) => (this.size += COLUMN_FACTOR * sizeOf(column)));
    this.opened.set(key, kept);
    return kept;
  }
}
