import { counted } from '../../../core/index.ts';
import { type Deleted, type Outcomes } from '../../users/shapes.ts';
import { type ListFlags, printJson, say } from './listing.ts';

const DRY_RUN = 'This was a dry run: nothing has been changed.';

export async function printOutcomes(
  outcomes: Outcomes & { addedGroups?: string[] },
  { format }: ListFlags,
): Promise<void> {
  if (format === 'json') return printJson(outcomes);
  for (const group of outcomes.addedGroups ?? []) await say(`group ${group}: added`);
  for (const { name, outcome, changes } of outcomes.users) {
    await say(`${name}: ${outcome}`);
    for (const { what, from, to } of changes)
      await say(`  ${what}: ${outcome === 'added' ? to : `${from || '(not set)'} -> ${to || '(not set)'}`}`);
  }
  if (outcomes.dryRun) await say(DRY_RUN);
}

export async function printDeleted(deleted: Deleted, { format }: ListFlags): Promise<void> {
  if (format === 'json') return printJson(deleted);
  for (const { name, items, grants, tokens, logins, schedules } of deleted.users) {
    await say(
      `${name}: deleted, with ${counted(grants, 'grant')}, ${counted(tokens, 'token')} and ${counted(logins, 'login')}`,
    );
    if (schedules) await say(`  ${counted(schedules, 'schedule')}: deleted`);
    for (const item of items) {
      const fate = item.private ? `moved to ${item.to}` : `now belongs to ${deleted.heir}`;
      await say(
        `  ${item.kind} ${item.library}/${item.name}${item.inTrash ? ' (in the trash)' : ''}: ${item.to ? fate : 'deleted'}`,
      );
    }
  }
  if (deleted.dryRun) await say(DRY_RUN);
}
