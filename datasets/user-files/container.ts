// JSON and blocks in one run of bytes: the form in which files, changes and log entries travel.
import * as z from 'zod';
import { fault, type Vector } from '../../core/index.ts';
import { checksum } from '../bundle/checksums.ts';
import { damaged, decodeBlocks } from './block.ts';

const MAGIC = 'FANFOLDU';
const VERSION = 1;
const HEADER = 24;

export type Content = 'user file' | 'change' | 'delivery' | 'changeable file' | 'log entry';

export function isContainer(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
}

function padded(size: number): number {
  return 8 * Math.ceil(size / 8);
}

export function packContainer(
  content: Content,
  about: unknown,
  blocks: readonly Uint8Array[],
): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  const json = encoder.encode(JSON.stringify({ content, about, sizes: blocks.map(({ length }) => length) }));
  const parts = [json, ...blocks];
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + padded(length), HEADER));
  bytes.set(encoder.encode(MAGIC));
  new Uint32Array(bytes.buffer, 8, 3).set([VERSION, json.length, checksum(json)]);
  let at = HEADER;
  for (const part of parts) {
    bytes.set(part, at);
    at += padded(part.length);
  }
  return bytes;
}

function parsed<T>(shape: z.ZodType<T>, value: unknown): T {
  const result = shape.safeParse(value);
  if (!result.success) throw damaged();
  return result.data;
}

export function unpackContainer<T>(
  content: Content,
  shape: z.ZodType<T>,
  bytes: Uint8Array,
): { about: T; blocks: Uint8Array[] } {
  if (!isContainer(bytes)) throw fault('unknown-format', `This is not a ${content} as Fanfold writes one.`);
  if (bytes.length < HEADER) throw damaged();
  const [version, size, sum] = new Uint32Array(new Uint8Array(bytes.subarray(8, 20)).buffer);
  if (version !== VERSION)
    throw fault(
      'unknown-format',
      `This ${content} is in format ${version}, and this release of Fanfold reads format ${VERSION}.`,
    );
  const json = bytes.subarray(HEADER, HEADER + size);
  let tree: unknown;
  try {
    tree = checksum(json) === sum ? JSON.parse(new TextDecoder().decode(json)) : undefined;
  } catch {
    throw damaged();
  }
  const outer = parsed(z.object({ content: z.string(), about: z.unknown(), sizes: z.array(z.int().min(0)) }), tree);
  if (outer.content !== content) throw fault('unknown-format', `This is not a ${content}, though Fanfold wrote it.`);
  let at = HEADER + padded(size);
  const blocks = outer.sizes.map((length) => {
    const from = at;
    at += padded(length);
    return bytes.subarray(from, from + length);
  });
  if (at !== bytes.length) throw damaged();
  return { about: parsed(shape, outer.about), blocks };
}

/** Decodes blocks that anyone may have made. */
export function givenVector(blocks: readonly (Uint8Array | undefined)[], length: number): Vector {
  const vector = decodeBlocks(blocks.map((block) => block ?? new Uint8Array()));
  if (vector.values.length !== length) throw damaged();
  if (vector.kind !== 'text') return vector;
  const { bytes, offsets } = vector.dictionary.packed;
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw damaged();
  }
  if (offsets.some((offset) => (bytes[offset] & 0xc0) === 0x80)) throw damaged();
  return vector;
}

export const fieldsShape = z.array(
  z.object({
    name: z.string(),
    format: z.string(),
    key: z.boolean().optional(),
    unique: z.boolean().optional(),
    required: z.boolean().optional(),
    heading: z.string().optional(),
    mask: z.string().optional(),
    description: z.string().optional(),
  }),
);

export const kindShape = z.enum(['add', 'update', 'delete']);
