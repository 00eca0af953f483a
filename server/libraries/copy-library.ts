import * as z from 'zod';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { findNotebook } from './commit.ts';
import { copyNotebook } from './copy.ts';
import { listNotebooks } from './listing.ts';
import { type Workshop } from './workshop.ts';

export const copiesSchema = z.array(
  z.object({
    name: z.string(),
    outcome: z.enum(['copied', 'draft', 'skipped']).describe('A notebook whose name is taken is skipped.'),
  }),
);
export type Copies = z.output<typeof copiesSchema>;

/** Each copy is a write of its own, since it is checked first. So a second call goes on where one has broken off. */
export async function copyLibrary(caller: Caller, workshop: Workshop, from: string, to: string): Promise<Copies> {
  const { store, rights } = caller;
  rights.needAdministrator();
  const [source, target] = [await rights.library(from, 'read'), await rights.library(to, 'write')];
  if (source.key === target.key) throw refused('conflict', 'same-library', 'Choose another library for the copies.');
  const copies: Copies = [];
  for (const { library, name } of await listNotebooks(caller, source.name)) {
    if (await findNotebook(store, target, name)) copies.push({ name, outcome: 'skipped' });
    else {
      const { draft } = await copyNotebook(caller, workshop, { library, name }, { library: target.name, name });
      copies.push({ name, outcome: draft ? 'draft' : 'copied' });
    }
  }
  return copies;
}
