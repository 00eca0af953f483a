import { type Caller } from '../rights/caller.ts';
import { storable } from '../store/storable-text.ts';
import { timestamp } from '../store/store.ts';

/**
 * Notes who did what, such as `notebook.save` to `sales/monthly`. Call it inside the write that it tells of, so that
 * neither is kept without the other. `detail` holds no secret.
 */
export async function audit(
  { store, actor, address }: Caller,
  action: string,
  subject: string,
  detail?: object,
): Promise<void> {
  await store.db
    .insertInto('audit')
    .values({
      at: timestamp(),
      user_name: actor.name,
      via: actor.via,
      address,
      action,
      subject: storable(subject),
      detail: detail && JSON.stringify(detail),
    })
    .execute();
}
