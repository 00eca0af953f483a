// A whole file as bytes: for a page to read and change, and for moving it to another place.
import * as z from 'zod';
import {
  type Applied,
  type Applying,
  type ChangeableFile,
  type ChangeKind,
  columnAt,
  type DataFile,
  type Delivery,
  gather,
  sequence,
  vectorOf,
} from '../../core/index.ts';
import { remembering } from '../remembering.ts';
import { damaged, encodeBlock } from './block.ts';
import { Blocks } from './blocks.ts';
import { type StatedChange } from './change.ts';
import { fieldsShape, givenVector, kindShape, packContainer, unpackContainer } from './container.ts';
import { type BlockRef, countOf, type Head, refsOf, type State } from './head.ts';
import { describedFields, identifying, storedFields } from './layout.ts';
import { markBlocks, marksOf } from './pack-change.ts';
import { fileOfState, fileOfVectors, marking } from './stored-file.ts';

/** Where the changes to a file that came as bytes go. The change is ready for `packChange`. */
export interface Origin {
  apply(change: StatedChange, applying: Applying): Promise<Applied>;
  receiptOf: ChangeableFile['receiptOf'];
}

const common = { name: z.string(), description: z.string().optional(), fields: fieldsShape, may: z.array(kindShape) };
const fileShape = z.object({ ...common, loose: z.array(z.string()), counts: z.array(z.int().min(1)) });
const changeableShape = z.object({
  ...common,
  length: z.int().min(0),
  identifiedBy: z.array(z.string()).optional(),
  fixedIn: z.array(z.array(kindShape)),
  /** What a shared file's administrator has set. */
  rules: z.custom<Pick<DataFile, 'profile' | 'exits'>>(),
});

/** The blocks go as they are stored. */
export async function packFile(
  blocks: Blocks,
  name: string,
  may: readonly ChangeKind[],
  head: Head,
): Promise<Uint8Array> {
  const { fields, loose, segments } = head.state;
  const about = { name, description: head.description, fields, may, loose, counts: segments.map(({ count }) => count) };
  return packContainer('user file', about, await blocks.bytes(refsOf(segments)));
}

function unpacked(bytes: Uint8Array): { about: z.output<typeof fileShape>; blocks: Uint8Array[]; state: State } {
  const { about, blocks } = unpackContainer('user file', fileShape, bytes);
  const { fields, loose, counts } = about;
  if (blocks.length !== counts.length * (fields.length + 2)) throw damaged();
  let next = 0;
  const ref = (): BlockRef => [String(next), blocks[next++].length];
  const segments = counts.map((count) => ({ count, firstId: 0, ids: ref(), stamps: ref(), columns: fields.map(ref) }));
  return { about, blocks, state: { fields, loose, segments } };
}

/** The records of what `UserFiles.pack` gave. */
export function deliveryOfPacked(bytes: Uint8Array): Delivery {
  const { about, blocks, state } = unpacked(bytes);
  const [layout, length] = [storedFields(state.fields), countOf(state)];
  const vectors = layout.map(({ format }, i) => {
    const own = state.segments.map(({ columns }) => blocks[Number(columns[i][0])]);
    return length ? givenVector(own, length) : vectorOf([], format);
  });
  return { layout, length, vectors, loose: state.loose, description: about.description };
}

function sendingTo(
  origin: Origin,
  layout: ChangeableFile['layout'],
): Pick<ChangeableFile, 'layout' | 'apply' | 'receiptOf'> {
  return {
    layout,
    apply: (change, applying) => origin.apply({ ...change, layout }, applying),
    receiptOf: (idempotency) => origin.receiptOf(idempotency),
  };
}

export function changeableState(
  blocks: Blocks,
  state: State,
  about: Pick<ChangeableFile, 'name' | 'description' | 'may'>,
  origin: Origin,
): ChangeableFile {
  const { name, description, may } = about;
  return {
    ...remembering(fileOfState(blocks, state)),
    ...{ name, description, may, identifiedBy: identifying(state.fields) },
    ...sendingTo(origin, storedFields(state.fields)),
    marks: marking(blocks, state),
  };
}

/** Opens what `UserFiles.pack` gave. With an `origin` it has `forChange`, which gives this same moment each time. */
export function openPacked(bytes: Uint8Array, origin?: Origin): DataFile {
  const { about, blocks: parts, state } = unpacked(bytes);
  const blocks = new Blocks((ids) => Promise.resolve(ids.map((id) => parts[Number(id)])));
  const forChange =
    origin && ((): Promise<ChangeableFile> => Promise.resolve(changeableState(blocks, state, about, origin)));
  return { ...fileOfState(blocks, state), description: about.description, forChange };
}

/** For a file that is not a user file, such as a table. */
export async function packChangeable(file: ChangeableFile): Promise<Uint8Array<ArrayBuffer>> {
  const { name, description, layout, may, identifiedBy, profile, exits } = file;
  const { table } = await file.read(layout.map((field) => field.name));
  const about: z.output<typeof changeableShape> = {
    ...{ name, description, may: [...may], length: table.numRows, identifiedBy: identifiedBy?.slice() },
    fields: describedFields(layout),
    fixedIn: layout.map(({ fixedIn = [] }) => [...fixedIn]),
    rules: { profile, exits },
  };
  const marks = markBlocks(await file.marks(sequence(table.numRows)));
  return packContainer('changeable file', about, [
    ...layout.map((_, i) => encodeBlock(gather(columnAt(table, i)))),
    ...marks,
  ]);
}

export function unpackChangeable(bytes: Uint8Array, origin: Origin): ChangeableFile {
  const { about, blocks } = unpackContainer('changeable file', changeableShape, bytes);
  const { fields, fixedIn, length, rules, ...rest } = about;
  const layout = storedFields(fields).map((field, i) =>
    fixedIn[i]?.length ? { ...field, fixedIn: fixedIn[i] } : field,
  );
  const { ids, stamps } = marksOf(blocks.slice(layout.length), length);
  return {
    ...fileOfVectors(layout, length, (column) => givenVector([blocks[column]], length)),
    ...rules,
    ...rest,
    ...sendingTo(origin, layout),
    marks: (rows) =>
      Promise.resolve({ ids: Array.from(rows, (row) => ids[row]), stamps: Array.from(rows, (row) => stamps[row]) }),
  };
}
