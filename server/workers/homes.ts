// A notebook goes back to the thread that last ran it, which has its files decoded and its kernels compiled.
import { createHash } from 'node:crypto';
import { type Piscina, queueOptionsSymbol } from 'piscina';
import { type ErrandTask, type Task } from './messages.ts';

const MOST_HOMES = 1000;
/** A larger body brings its own data, which no thread keeps. */
const LARGEST_BODY = 1 << 16;

type Balancer = NonNullable<NonNullable<ConstructorParameters<typeof Piscina>[0]>['loadBalancer']>;

function notebookKey(task: Task | ErrandTask): string | undefined {
  if ('errand' in task) return undefined;
  if (task.stored) return `${task.stored.library}/${task.stored.name}`;
  return task.body.length > LARGEST_BODY ? undefined : createHash('sha256').update(task.body).digest('base64');
}

/** What the balancer reads of a task. */
export function homeOptions(task: Task | ErrandTask): object {
  return { [queueOptionsSymbol]: { key: notebookKey(task) } };
}

/** Gives each task a free thread. It never waits for a busy one. */
export function homeBalancer(): Balancer {
  const homes = new Map<string, number>();
  return (task, threads) => {
    const { key = '' } = (task[queueOptionsSymbol] ?? {}) as { key?: string };
    const free = threads.filter(({ currentUsage }) => !currentUsage);
    const chosen = free.find(({ id }) => id === homes.get(key)) ?? free.at(0);
    if (!chosen) return null;
    homes.delete(key);
    homes.set(key, chosen.id);
    if (homes.size > MOST_HOMES) homes.delete(homes.keys().next().value ?? '');
    return chosen;
  };
}
