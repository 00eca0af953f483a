import { FanfoldError } from '../../core/index.ts';
import { type Access } from '../runs/access.ts';
import { type Attempt } from './attempt.ts';
import { changeJob } from './transitions.ts';

/** `change` gives nothing, or is refused, if it has changed nothing. Then the mark is taken back. */
async function marked<T>(attempt: Attempt, change: () => Promise<T>): Promise<T> {
  const mark = (changing: number): Promise<unknown> =>
    attempt.write((row) => changeJob(attempt.desk.store, row, { changing }));
  const before = attempt.row.changing;
  await mark(1);
  const made = await change().catch(async (thrown: unknown) => {
    if (thrown instanceof FanfoldError) await mark(before);
    throw thrown;
  });
  if (!made) await mark(before);
  return made;
}

/** Records change only after the job has been marked, so that none is cancelled with a change that it does not tell of. */
export function fenced(attempt: Attempt, access: Access): Access {
  const shelf = (method: string, ...args: unknown[]): Promise<unknown> => {
    const call = (): Promise<unknown> => Reflect.apply(access.shelf, access, [method, ...args]) as Promise<unknown>;
    const isChange = method === 'commit' && !(args[0] as { dryRun?: boolean }).dryRun;
    return isChange ? marked(attempt, call) : call();
  };
  return {
    ...access,
    shelf: shelf as Access['shelf'],
    noteChange: (file, note) => marked(attempt, () => access.noteChange(file, note)),
  };
}
