// A fixed result was made by its user's rights at one moment. It may be read only while they are the same.
import { createHash } from 'node:crypto';
import { FORBIDDEN, whyForbidden } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';
import { type Access } from '../runs/access.ts';
import { type Opening } from '../shared-files/recipe.ts';
import { type ShelfCall } from '../user-files/lent-shelf.ts';
import { type Task } from '../workers/messages.ts';

/** What a run's records rest on. A digest stands for all that decides which of them its user gets. */
export interface Standing {
  readonly user: string;
  readonly sharedFiles: (readonly [name: string, digest: string])[];
  readonly connections: string[];
  readonly userFiles: string[];
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url');
}

function userDigest({ stored, context: { identity, profile, folderRefusal } }: Task): string {
  return digest([stored?.guard, identity.group, profile?.levels, folderRefusal]);
}

/** New data in a file leaves a fixed result alone. A new view of it does not. */
function fileDigest({ recipes, connection, administrator }: Opening): string {
  const views = [...recipes].map(([key, each]) => [key, each.notebook, each.transaction, each.options, each.exits]);
  return digest([views.map((view) => JSON.stringify(view)).sort(), connection, administrator]);
}

/** An access that notes in `standing` what the run reads through it. */
export function noting(task: Task, access: Access): { access: Access; standing: Standing } {
  const standing: Standing = { user: userDigest(task), sharedFiles: [], connections: [], userFiles: [] };
  const shelf = async (...[method, ...args]: Parameters<ShelfCall>): Promise<unknown> => {
    const answer = await access.shelf(method, ...args);
    if (method === 'find' && answer) standing.userFiles.push(args[0] as string);
    return answer;
  };
  const own: Partial<Access> = {
    shelf: shelf as ShelfCall,
    connection: (name) => access.connection(name).then(() => void standing.connections.push(name)),
    async sharedFile(name) {
      const opening = await access.sharedFile(name);
      standing.sharedFiles.push([name, fileDigest(opening)]);
      return opening;
    },
  };
  // A borrowed access has no members to spread.
  return { standing, access: new Proxy(access, { get: (_, key: keyof Access) => own[key] ?? access[key] }) };
}

/** Asks again for each right that the run needed. `task` is the same run, prepared now. */
export async function needStanding(standing: Standing, task: Task, access: Access): Promise<void> {
  const changed = (what: string): Error =>
    refused('forbidden', 'rights-changed', `${what} changed since this result was made. Call the service again.`);
  const { profile } = task.context;
  const why = profile && (whyForbidden(profile, 'dataServices') ?? whyForbidden(profile, profile.runMode));
  if (why) throw refused('forbidden', FORBIDDEN, why);
  if (userDigest(task) !== standing.user) throw changed("Your group, your profile or the notebook's locks have");
  for (const [name, then] of new Map(standing.sharedFiles))
    if (fileDigest(await access.sharedFile(name)) !== then) throw changed('What a shared file lets you read has');
  for (const name of new Set(standing.connections)) await access.connection(name);
  for (const name of new Set(standing.userFiles))
    if (!(await access.shelf('find', name))) throw changed('Your right on a user file has');
}
