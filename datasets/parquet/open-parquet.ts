import { type ColumnMetaData, type FileMetaData, parquetMetadata, parquetSchema } from 'hyparquet';
import { fault, type Format, FORMAT_KEY, grouped, parseFormat } from '../../core/index.ts';
import { checkUnpackedSize, ensure, unlessDamaged } from '../fields/damage.ts';
import { checkValueCount } from '../fields/nesting.ts';
import { type LeafColumn, openLeaves, type WantedLeaf } from '../fields/open-leaves.ts';
import type { NamedBytes } from '../catalog.ts';
import { type Opener } from '../open-bytes.ts';
import { Assembly } from './assembly.ts';
import { obstacle, pagesOf } from './pages.ts';
import { decoderOf, type Leaf, leavesOf } from './schema.ts';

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

/** One at a time, so that each can be narrowed before the next is unpacked. */
function* readLeaves(
  { bytes, name: file }: NamedBytes,
  metadata: FileMetaData,
  wanted: readonly { leaf: Leaf; name: string }[],
  onProgress?: (share: number) => void,
): Generator<LeafColumn> {
  let values = 0;
  for (const [done, { leaf, name }] of wanted.entries()) {
    let [records, unpacked] = [0, 0];
    const damage = (): string => `The data of ${name} is damaged, in record ${grouped(records + 1)} or after it.`;
    yield unlessDamaged(file, damage, () => {
      const chunks = chunksOf(metadata, leaf, name, file);
      const entries = chunks.reduce((sum, chunk) => sum + Number(chunk.num_values), 0);
      checkValueCount((values += entries), file);
      const [decoder, assembly] = [decoderOf(leaf), new Assembly(leaf, entries)];
      chunks.forEach((chunk, group) => {
        const end = records + Number(metadata.row_groups[group].num_rows);
        const onUnpack = (size: number): void => checkUnpackedSize((unpacked += size), file);
        for (const page of pagesOf(bytes, chunk, leaf, decoder, onUnpack, (count) => assembly.placeFor(count))) {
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
  }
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
    const read = (wanted: readonly WantedLeaf[], onProgress?: (share: number) => void): Iterable<LeafColumn> =>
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
