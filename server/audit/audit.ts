import { type Actor } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { storable } from '../store/storable-text.ts';
import { timestamp } from '../store/store.ts';

/** Any caller. Someone who has failed to sign in has no name. */
export interface Author extends Pick<Caller, 'store' | 'address'> {
  readonly actor: Pick<Actor, 'via'> & { readonly name?: string };
}

/**
 * Notes who did what, such as `notebook.save` to `sales/monthly`. Call it inside the write that it tells of, so that
 * neither is kept without the other. `detail` holds no secret.
 */
export async function audit(
  { store, actor, address }: Author,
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
