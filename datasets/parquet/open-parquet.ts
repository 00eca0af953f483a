import { type ColumnMetaData, type FileMetaData, parquetMetadata, parquetSchema } from 'hyparquet';
import { fault, type Format, FORMAT_KEY, grouped, parseFormat } from '../../core/index.ts';
import { checkUnpackedSize, ensure, unlessDamaged } from '../fields/damage.ts';
import { ListCounter } from '../fields/growing.ts';
import { checkValueCount } from '../fields/nesting.ts';
import { type LeafColumn, openLeaves, type WantedLeaf } from '../fields/open-leaves.ts';
import type { NamedBytes } from '../catalog.ts';
import { type Opener } from '../open-bytes.ts';
import { obstacle, type Page, pagesOf } from './pages.ts';
import { decoderOf, type Leaf, leavesOf } from './schema.ts';

/** Puts the entries of a column's pages together into records and their lists. */
class Assembly {
  records = 0;
  private length = 0;
  private readonly leaf: Leaf;
  private readonly cells: Float64Array;
  private readonly lists: ListCounter;

  constructor(leaf: Leaf, entries: number) {
    this.leaf = leaf;
    this.cells = new Float64Array(entries);
    this.lists = new ListCounter(leaf.listed.length);
  }

  add({ count, repetitions, definitions, cellAt }: Page): void {
    const { cells, lists } = this;
    const { defined, listed } = this.leaf;
    for (let i = 0, next = 0; i < count; i++) {
      const definition = definitions ? definitions[i] : 0;
      const repetition = repetitions ? repetitions[i] : 0;
      let dimension = repetition && repetition - 1;
      if (repetition) ensure(this.records && definition >= listed[dimension]);
      else this.records++;
      for (; dimension < listed.length && definition >= listed[dimension]; dimension++)
        lists.add(dimension, (dimension ? lists.totals[dimension - 1] : this.records) - 1);
      if (dimension === listed.length) cells[this.length++] = definition === defined ? cellAt(next++) : NaN;
    }
  }

  finish(): { cells: Float64Array; offsets?: Int32Array[] } {
    const offsets = this.leaf.listed.length ? this.lists.offsets(this.records) : undefined;
    ensure(!offsets || offsets.every((own, i) => own.at(-1) === this.lists.totals[i]));
    return { cells: this.cells.subarray(0, this.length), offsets };
  }
}

function chunksOf({ row_groups: groups }: FileMetaData, leaf: Leaf, name: string, file: string): ColumnMetaData[] {
  return groups.map(({ columns, num_rows: rows }) => {
    const { meta_data: chunk, crypto_metadata: encrypted, file_path: elsewhere } = columns[leaf.column];
    const problem = encrypted ? 'is encrypted' : elsewhere ? 'is kept in another file' : chunk && obstacle(chunk);
    if (problem) throw fault('unknown-format', `${name} ${problem}, which this release does not read.`, { file });
    ensure(chunk && chunk.type === leaf.element.type);
    ensure(leaf.listed.length ? chunk.num_values >= rows : chunk.num_values === rows);
    return chunk;
  });
}

/** The format that Fanfold noted for a column when it wrote the file. */
function notedFormat({ key_value_metadata: notes }: FileMetaData, { path }: Leaf): Format | undefined {
  return parseFormat(notes?.find(({ key }) => key === `${FORMAT_KEY}:${path[0].name}`)?.value ?? '');
}

function readLeaves(
  { bytes, name: file }: NamedBytes,
  metadata: FileMetaData,
  wanted: readonly { leaf: Leaf; name: string }[],
  onProgress?: (share: number) => void,
): LeafColumn[] {
  let values = 0;
  return wanted.map(({ leaf, name }, done) => {
    let [records, unpacked] = [0, 0];
    const damage = (): string => `The data of ${name} is damaged, in record ${grouped(records + 1)} or after it.`;
    return unlessDamaged(file, damage, () => {
      const chunks = chunksOf(metadata, leaf, name, file);
      const entries = chunks.reduce((sum, chunk) => sum + Number(chunk.num_values), 0);
      checkValueCount((values += entries), file);
      const [decoder, assembly] = [decoderOf(leaf), new Assembly(leaf, entries)];
      chunks.forEach((chunk, group) => {
        const end = records + Number(metadata.row_groups[group].num_rows);
        for (const page of pagesOf(bytes, chunk, leaf, decoder, (size) =>
          checkUnpackedSize((unpacked += size), file),
        )) {
          assembly.add(page);
          if (assembly.records < end) records = assembly.records;
        }
        ensure(assembly.records === end);
        records = end;
        onProgress?.((done + (group + 1) / chunks.length) / wanted.length);
      });
      const { cells, offsets } = assembly.finish();
      return { ...decoder.finish({ cells, offsets, name, file }), offsets, preferred: notedFormat(metadata, leaf) };
    });
  });
}

/** Opens a Parquet file. Only the columns that are asked for are unpacked. */
export const openParquet: Opener = (source, spec) => {
  const { bytes, name: file } = source;
  const marked = (at: number): boolean => String.fromCharCode(...bytes.subarray(at).subarray(0, 4)) === 'PAR1';
  const damage = (): string =>
    !marked(0)
      ? 'The file does not start as a Parquet file does. If it is of another format, give it that extension.'
      : `The Parquet file is ${marked(-4) ? 'damaged: its list of columns cannot be read' : 'cut off: its list of columns, which comes last, is missing'}. Copy or write it again.`;
  return unlessDamaged(file, damage, () => {
    const metadata = parquetMetadata(bytes, { geoparquet: false });
    const leaves = leavesOf(parquetSchema(metadata), file);
    const counts = metadata.row_groups.map((group) => Number(group.num_rows));
    const length = counts.reduce((sum, count) => sum + count, 0);
    ensure(counts.every((count) => count >= 0) && [0, length].includes(Number(metadata.num_rows)));
    const read = (wanted: readonly WantedLeaf[], onProgress?: (share: number) => void): LeafColumn[] =>
      readLeaves(
        source,
        metadata,
        wanted.map(({ index, name }) => ({ leaf: leaves[index], name })),
        onProgress,
      );
    return openLeaves(
      { detected: { type: 'parquet' }, paths: leaves.map(({ path }) => path), length, read },
      file,
      spec,
    );
  });
};
