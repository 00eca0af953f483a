import { type Caller } from '../rights/caller.ts';
import { type Store } from '../store/store.ts';
import { audit } from './audit.ts';
import { logCsv } from './log-csv.ts';
import {
  type Condition,
  conditionOf,
  type LogFilter,
  type LogPage,
  pageOf,
  type Paging,
  type ReadEntries,
  spanOf,
} from './log-filter.ts';

/** These outlive every purge, so that a gap in the trail always has its explanation. */
const LASTING = ['audit.purge', 'retention.set'];

export interface AuditFilter extends LogFilter {
  readonly action?: string;
  readonly subject?: string;
  readonly via?: string;
}

export interface AuditEntry {
  readonly id: number;
  readonly at: string;
  readonly user: string | null;
  readonly via: string;
  readonly address: string | null;
  readonly action: string;
  readonly subject: string;
  readonly detail: Record<string, unknown> | null;
}

function matching({ action, subject, via, ...rest }: AuditFilter): Condition {
  return conditionOf(rest, { action, subject, via }, ['action', 'subject', 'detail', 'address']);
}

function reader(store: Store, condition: Condition): ReadEntries<AuditEntry> {
  return async (before, count) => {
    const rows = await store.db
      .selectFrom('audit')
      .select(['id', 'at', 'user_name as user', 'via', 'address', 'action', 'subject', 'detail'])
      .where(condition)
      .where('id', '<', before)
      .orderBy('id', 'desc')
      .limit(count)
      .execute();
    return rows.map((row) => ({ ...row, detail: JSON.parse(row.detail ?? 'null') as AuditEntry['detail'] }));
  };
}

export async function listAudit({ store, rights }: Caller, query: AuditFilter & Paging): Promise<LogPage<AuditEntry>> {
  rights.needAdministrator();
  const condition = matching(query);
  const counting = store.db.selectFrom('audit').select((row) => row.fn.countAll<number>().as('total'));
  const { total } = await counting.where(condition).executeTakeFirstOrThrow();
  return pageOf(reader(store, condition), total, query);
}

export function auditCsv({ store, rights }: Caller, filter: AuditFilter): AsyncGenerator<string> {
  rights.needAdministrator();
  const columns = ['id', 'at', 'user', 'via', 'address', 'action', 'subject', 'detail'] as const;
  return logCsv(columns, reader(store, matching(filter)));
}

export async function dropAuditBefore({ db }: Store, time: string): Promise<number> {
  const old = db.deleteFrom('audit').where('at', '<', time).where('action', 'not in', LASTING);
  return Number((await old.executeTakeFirst()).numDeletedRows);
}

/** Age is the only filter, so that nobody can take their own doings out and leave the rest. */
export function purgeAudit(caller: Caller, olderThan: string): Promise<number> {
  caller.rights.needAdministrator();
  const [time] = spanOf('olderThan', olderThan);
  return caller.store.write(async () => {
    const deleted = await dropAuditBefore(caller.store, time);
    await audit(caller, 'audit.purge', 'audit trail', { olderThan: time, deleted });
    return deleted;
  });
}
