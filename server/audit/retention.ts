import { z } from 'zod';
import { type Caller } from '../rights/caller.ts';
import { readSetting, writeSetting } from '../store/settings.ts';
import { type Store } from '../store/store.ts';
import { audit } from './audit.ts';
import { daysAgo } from './log-filter.ts';
import { dropAuditBefore } from './trail.ts';

const days = z.int().min(1).max(36_500).nullable();

/** How many days each log keeps an entry. Null is for ever. */
export const retentionSchema = z.strictObject({ auditDays: days, errorDays: days });

export type Retention = z.infer<typeof retentionSchema>;

const USUAL: Retention = { auditDays: null, errorDays: 90 };

async function retentionIn(store: Store): Promise<Retention> {
  return { ...USUAL, ...((await readSetting(store, 'retention')) as Retention | undefined) };
}

export function readRetention({ store, rights }: Caller): Promise<Retention> {
  rights.needAdministrator();
  return retentionIn(store);
}

/** Deletes the entries that have had their time. */
export function applyRetention(store: Store): Promise<void> {
  return store.write(async () => {
    const { auditDays, errorDays } = await retentionIn(store);
    if (auditDays !== null) await dropAuditBefore(store, daysAgo(auditDays));
    if (errorDays !== null) await store.db.deleteFrom('errors').where('at', '<', daysAgo(errorDays)).execute();
  });
}

/** What `change` leaves out stays as it is. */
export function setRetention(caller: Caller, change: Partial<Retention>): Promise<Retention> {
  const { store } = caller;
  return store.write(async () => {
    const retention = { ...(await readRetention(caller)), ...change };
    await writeSetting(store, 'retention', retention);
    await audit(caller, 'retention.set', 'logs', retention);
    await applyRetention(store);
    return retention;
  });
}
