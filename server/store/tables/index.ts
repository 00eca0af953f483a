import { type CursorTables } from './cursors.ts';
import { type DeliveryTables } from './deliveries.ts';
import { type JobTables } from './jobs.ts';
import { type LibraryTables } from './libraries.ts';
import { type LogTables } from './logs.ts';
import { type ScheduleTables } from './schedules.ts';
import { type SharedFileTables } from './shared-files.ts';
import { type SignInTables } from './sign-in.ts';
import { type TableChangeTables } from './table-changes.ts';
import { type UserFileTables } from './user-files.ts';
import { type UserTables } from './users.ts';

/** The latest format. Times are ISO text in UTC, flags are 0 or 1, and `key` is a name as `keyOf` folds it. */
export interface Tables
  extends
    CursorTables,
    UserTables,
    ScheduleTables,
    SignInTables,
    LibraryTables,
    SharedFileTables,
    LogTables,
    UserFileTables,
    TableChangeTables,
    DeliveryTables,
    JobTables {
  migrations: { number: number; applied_at: string };
  /** Each value is JSON. */
  settings: { name: string; value: string };
  attachments: { hash: string; size: number; stored_at: string };
  attachment_chunks: { hash: string; number: number; bytes: Uint8Array };
}
