import { quoted } from '../../../core/index.ts';
import { actorNamed } from '../../rights/actor.ts';
import { type Caller } from '../../rights/caller.ts';
import { dropSpool, keepSpool, writeSpool } from '../../spools/spools.ts';
import { keyOf } from '../../store/names.ts';
import { timestamp } from '../../store/store.ts';
import { oneLine } from '../parcel.ts';
import { type DefinitionOf } from '../shapes.ts';
import { Undelivered } from '../undelivered.ts';
import { type Carrier, typedRecipients } from './carrier.ts';

const DAY_MS = 86_400_000;

/** Each recipient gets a copy of their own, which outlives the job's output. */
export function inboxCarrier({ store, actor }: Caller, { days, toOthers }: DefinitionOf<'inbox'>): Carrier {
  async function userNamed(typed: string): Promise<string> {
    if (!toOthers && keyOf(typed) !== keyOf(actor.name))
      throw new Undelivered(`It can go only to your own inbox, not to that of ${quoted(typed)}.`);
    const user = oneLine(typed) === typed && (await actorNamed(store, typed, actor));
    if (!user) throw new Undelivered(`There is no user ${quoted(typed)}.`);
    return user.name;
  }

  return {
    async check(parcel) {
      const users = new Set<string>();
      for (const typed of typedRecipients(parcel)) users.add(await userNamed(typed));
      return users.size ? [...users] : [actor.name];
    },
    async send(parcel, { id, recipient }) {
      const { job, label, fileName, mediaType, records, subject, message } = parcel;
      const { id: spool, size } = await writeSpool(store, parcel.open());
      const until = timestamp(Date.now() + days * DAY_MS);
      await store.write(async () => {
        const { db } = store;
        if (await db.selectFrom('inbox').select('id').where('id', '=', id).executeTakeFirst())
          return dropSpool(store, spool);
        const owner = await userNamed(recipient);
        await keepSpool(store, spool, until);
        const texts = { label, file_name: fileName, media_type: mediaType, subject, message };
        const times = { received_at: timestamp(), expires_at: until };
        await db
          .insertInto('inbox')
          .values({ id, owner, sender: actor.name, job, spool, size, records, is_read: 0, ...texts, ...times })
          .execute();
      });
      return `In the inbox of ${recipient} until ${until.slice(0, 10)}.`;
    },
  };
}
