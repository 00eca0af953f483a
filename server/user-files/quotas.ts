import { counted, grouped, type Profile, userFileLimit } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';
import { type Store, timestamp } from '../store/store.ts';
import { profileFor } from '../users/profiles.ts';

const MEASURES = ['files', 'records', 'bytes'] as const;

export type Usage = Readonly<Record<(typeof MEASURES)[number], number>>;
export type Quota = Readonly<Record<keyof Usage, { readonly used: number; readonly most: number | null }>>;

/** A file that only waits for a purge counts no longer. */
async function usageOf({ db }: Store, owner: string): Promise<Usage> {
  return db
    .selectFrom('user_files')
    .select((row) => [
      row.fn.countAll<number>().as('files'),
      row.fn.coalesce(row.fn.sum<number>('count'), row.lit(0)).as('records'),
      row.fn.coalesce(row.fn.sum<number>('bytes'), row.lit(0)).as('bytes'),
    ])
    .where('owner', '=', owner)
    .where((row) => row.or([row('purge_at', 'is', null), row('purge_at', '>', timestamp())]))
    .executeTakeFirstOrThrow();
}

export async function quotaOf(store: Store, owner: string, profile: Profile): Promise<Quota> {
  const usage = await usageOf(store, owner);
  const of = (measure: keyof Usage): Quota['files'] => ({
    used: usage[measure],
    most: userFileLimit(profile, measure)?.most ?? null,
  });
  return { files: of('files'), records: of('records'), bytes: of('bytes') };
}

/** What a file adds to its owner's usage. */
export function shareOf(file?: { count: number; bytes: number; purgeAt?: string | null }): Usage {
  if (!file || (file.purgeAt && file.purgeAt <= timestamp())) return { files: 0, records: 0, bytes: 0 };
  return { files: 1, records: file.count, bytes: file.bytes };
}

/** The owner's quotas count, whoever writes. A change that adds nothing is made even above a quota. */
export async function holdToQuotas(store: Store, owner: string, before: Usage, after: Usage): Promise<void> {
  const growing = MEASURES.filter((measure) => after[measure] > before[measure]);
  if (!growing.length) return;
  const profile = await profileFor({ store, actor: { name: owner, mode: 'batch' } });
  for (const measure of growing) {
    const limit = userFileLimit(profile, measure);
    if (!limit) continue;
    const total = (await usageOf(store, owner))[measure] + after[measure] - before[measure];
    if (total <= limit.most) continue;
    const what = counted(total, measure.slice(0, -1));
    const message = `The user files of ${owner} would come to ${what}, more than the quota of ${grouped(limit.most)} in ${limit.whose}. A deleted file counts until it is deleted for good.`;
    throw refused('conflict', 'quota', message);
  }
}
