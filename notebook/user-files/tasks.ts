// The page's one way to user files. The engine's worker does the work, wherever the file is kept.
import { hasServer } from '../controls/page-server.ts';
import { engine } from '../engine/client.ts';
import type { Listing, Tasks } from '../engine/user-file-tasks.ts';
import { isTeam, loadMe, me, signInAgain } from '../team/me.ts';
import { ApiError } from '../team/refusal.ts';
import { fileChanged } from './changes.ts';
import { type FileRef, type Home } from './shapes.ts';

type Outcome<K extends keyof Tasks> = Awaited<ReturnType<Tasks[K]>>;

/** If the login has ended, the user signs in and it is done again. */
export async function task<K extends keyof Tasks>(name: K, ...values: Parameters<Tasks[K]>): Promise<Outcome<K>> {
  const send = (): ReturnType<ReturnType<typeof engine>['userFileTask']> => engine().userFileTask(name, values);
  let answer = await send();
  if (answer.refusal?.[0].code === 'signed-out' && (await signInAgain())) answer = await send();
  if (answer.refusal) throw new ApiError(0, answer.refusal);
  return answer.value as Outcome<K>;
}

/** A task that changes a file. A refusal may mean that someone else has, so that too is announced. */
export async function changing<T>({ name, home }: FileRef, work: Promise<T>): Promise<T> {
  // Without this, a browser that runs short of disk may evict the store.
  if (home === 'browser') void navigator.storage?.persist?.();
  try {
    return await work;
  } finally {
    fileChanged({ userFile: name });
  }
}

/** Where this user can keep a file now, the usual place first. */
export function homes(): Home[] {
  return hasServer() && (!isTeam() || me()) ? ['server', 'browser'] : ['browser'];
}

export async function listing(): Promise<Listing> {
  if (hasServer()) await loadMe().catch(() => undefined);
  return task('list', homes());
}
