import { advice, type Applied, type Delivery, fault, named, nearest, vectorOf } from '../../../core/index.ts';
import { deliveryOf, type DescribedField, storedFields } from '../../../datasets/index.ts';
import { sharedSource } from '../../shared-files/sources.ts';
import type { Means } from '../../workers/errands.ts';
import { filesOf } from '../files-of.ts';
import { type Creation } from '../shapes.ts';

export type Marking = Pick<Creation, 'description' | 'key' | 'unique' | 'required'>;

interface Creating {
  readonly name: string;
  readonly creation: Creation;
  /** The operator's data folder, where a shared file may lie. */
  readonly folder?: string;
  readonly dryRun?: boolean;
}

/** The delivery with the keys, the rules and the description that its user asks for. */
export function marked(delivery: Delivery, { description, key = [], unique = [], required = [] }: Marking): Delivery {
  const names = delivery.layout.map(({ name }) => name);
  const known = (typed: string): string => {
    const name = named(typed, names, String).at(0);
    if (name !== undefined) return name;
    throw fault('unknown-field', `There is no field ${typed}.${advice(nearest(typed, names), names)}`);
  };
  const [keys, uniques, needed] = [[...key, ...unique], unique, required].map((typed) => new Set(typed.map(known)));
  const layout = delivery.layout.map((field) => ({
    ...field,
    key: keys.has(field.name) || field.key,
    unique: uniques.has(field.name) || field.unique,
    required: needed.has(field.name) || field.required,
  }));
  return { ...delivery, layout, description: description ?? delivery.description };
}

function emptyOf(fields: readonly DescribedField[]): Delivery {
  const layout = storedFields(fields);
  return { layout, length: 0, vectors: layout.map(({ format }) => vectorOf([], format)) };
}

export async function create(
  { name, creation, folder, dryRun }: Creating,
  lent: Pick<Means, 'access'>,
): Promise<Applied> {
  const [files, { fields = [], like }] = [filesOf(lent), creation];
  const delivery =
    like && 'shared' in like
      ? await deliveryOf(await sharedSource(lent.access, folder)(like.shared), { empty: true })
      : emptyOf(like ? (await files.info(like.userFile)).fields : fields);
  return files.create(name, marked(delivery, creation), { dryRun });
}
