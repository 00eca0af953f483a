import { type Readable } from 'node:stream';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { foreignKeys } from '../store/structure.ts';
import { writeArchive } from './archive.ts';
import { type Choice, chosenObjects, KINDS } from './objects.ts';
import { copyAttachments, copyParts, tiesOf } from './parts.ts';
import { insertRows } from './rows.ts';

/** Chosen objects as they are at one moment, with their data, memberships and grants. */
export async function unload(caller: Caller, choice: Choice): Promise<Readable> {
  const { store, rights } = caller;
  rights.needAdministrator();
  await chosenObjects(store, choice);
  await audit(caller, 'store.unload', 'chosen objects', choice);
  return writeArchive(false, ({ store: target }) =>
    store.snapshot(async () => {
      const [objects, keys] = [await chosenObjects(store, choice), await foreignKeys(target)];
      for (const object of objects) {
        const { table } = KINDS[object.kind];
        await copyAttachments([store, target], keys, table, [object.row]);
        await insertRows(target, table, [object.row]);
        await copyParts([store, target], keys, object);
      }
      for (const [table, rows] of Object.entries(await tiesOf(store, objects))) await insertRows(target, table, rows);
    }),
  );
}
