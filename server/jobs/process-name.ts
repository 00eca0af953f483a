// Names the process that runs a job, so that a restart need not wait out the silence of the one before.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { codeOf } from '../files/read-file.ts';

export const RUNNER = `${process.pid} ${randomUUID()} ${hostname()}`;

/** Whether it is certain to have ended. Only ask of a store that no other machine shares. */
export function hasDied(runner: string): boolean {
  const [pid, , ...host] = runner.split(' ');
  if (runner === RUNNER || host.join(' ') !== hostname()) return false;
  // In a container, each start has the same number.
  if (Number(pid) === process.pid) return true;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (thrown) {
    return codeOf(thrown) === 'ESRCH';
  }
}
