// A change or a delivery on its way from a page to the server.
import * as z from 'zod';
import { type Delivery, type Marks } from '../../core/index.ts';
import { damaged, encodeBlock, textVector } from './block.ts';
import { type StatedChange } from './change.ts';
import { fieldsShape, givenVector, kindShape, packContainer, unpackContainer } from './container.ts';
import { describedFields, storedFields } from './layout.ts';

/** Records without a single value take no bytes, so only this bounds them. */
const MOST_WITHOUT_VALUES = 10_000;

const length = z.int().min(0);
const changeShape = z.object({ kind: kindShape, length, names: z.array(z.string()), fields: fieldsShape.optional() });
const deliveryShape = z.object({
  length,
  fields: fieldsShape,
  loose: z.array(z.string()).optional(),
  description: z.string().optional(),
});

/** As JSON in a block, since a text column would drop the blanks that end an id. */
export function markBlocks({ ids, stamps }: Marks): Uint8Array[] {
  return [ids, stamps].map((texts) => encodeBlock(textVector([JSON.stringify(texts)])));
}

export function marksOf(blocks: readonly Uint8Array[], count: number): Marks {
  const [ids, stamps] = [blocks[0], blocks[1]].map((block) => {
    const vector = givenVector([block], 1);
    try {
      const text = vector.kind === 'text' ? vector.dictionary.text(vector.values[0]) : '';
      return z.array(z.string()).length(count).parse(JSON.parse(text));
    } catch {
      throw damaged();
    }
  });
  return { ids, stamps };
}

export function packChange({ kind, length, marks, values, layout }: StatedChange): Uint8Array<ArrayBuffer> {
  const about = { kind, length, names: [...values.keys()], fields: layout && describedFields(layout) };
  return packContainer('change', about, [
    ...[...values.values()].map(encodeBlock),
    ...(marks ? markBlocks(marks) : []),
  ]);
}

/** The values are not yet checked against any format. */
export function unpackChange(bytes: Uint8Array): StatedChange {
  const { about, blocks } = unpackContainer('change', changeShape, bytes);
  const { kind, length, names, fields } = about;
  if (!blocks.length && length > MOST_WITHOUT_VALUES) throw damaged();
  return {
    kind,
    length,
    marks: blocks.length > names.length ? marksOf(blocks.slice(names.length), length) : undefined,
    values: new Map(names.map((name, i) => [name, givenVector([blocks[i]], length)])),
    layout: fields && storedFields(fields),
  };
}

export function packDelivery({ layout, length, vectors, loose, description }: Delivery): Uint8Array<ArrayBuffer> {
  return packContainer(
    'delivery',
    { length, fields: describedFields(layout), loose, description },
    vectors.map(encodeBlock),
  );
}

export function unpackDelivery(bytes: Uint8Array): Delivery {
  const { about, blocks } = unpackContainer('delivery', deliveryShape, bytes);
  const { fields, ...rest } = about;
  return {
    ...rest,
    layout: storedFields(fields),
    vectors: fields.map((_, i) => givenVector([blocks[i]], rest.length)),
  };
}
