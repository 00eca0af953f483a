import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { counted } from '../../core/index.ts';
import { packageRoot } from '../files/installation.ts';
import { reasonOf } from '../files/read-file.ts';
import { type HookAnswer, type HookOrder } from './events.ts';

const HAS_GROUPS = process.platform !== 'win32';
const MAX_PRINTED = 10_000;
/** A program that has left the hook's group may keep its output open for ever. */
const LAST_WORDS_MS = 500;

/** Each call has a process of its own, so a hook that hangs, grows or crashes takes nothing with it. */
export async function callHook(order: HookOrder, seconds: number): Promise<{ answer: HookAnswer; printed: string }> {
  const script = join(packageRoot(), 'dist', 'bin', 'hook.js');
  const child = spawn(process.execPath, ['--disable-warning=MODULE_TYPELESS_PACKAGE_JSON', script], {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    detached: HAS_GROUPS,
    windowsHide: true,
  });
  let printed = '';
  const outputs = [child.stdout, child.stderr].flatMap((stream) => stream ?? []);
  for (const stream of outputs)
    stream.setEncoding('utf8').on('data', (text: string) => (printed = (printed + text).slice(0, MAX_PRINTED)));
  let deadline: NodeJS.Timeout | undefined;
  const answer = await new Promise<HookAnswer>((resolve) => {
    const late = `took longer than the limit of ${counted(seconds, 'second')}. Mend it, or raise --hook-seconds`;
    deadline = setTimeout(resolve, 1000 * seconds, { problem: late });
    child.on('message', (message) => resolve(typeof message === 'object' && message ? message : { returned: message }));
    child.on('error', (thrown) => resolve({ problem: `got no process to run in: ${reasonOf(thrown)}` }));
    child.on('exit', (status, signal) => resolve({ problem: `lost its process (${signal ?? `status ${status}`})` }));
    if (child.connected) child.send(order, () => undefined);
  });
  clearTimeout(deadline);
  try {
    if (child.pid) process.kill(HAS_GROUPS ? -child.pid : child.pid, 'SIGKILL');
  } catch {
    // Nothing of it is left.
  }
  const signal = AbortSignal.timeout(LAST_WORDS_MS);
  await Promise.allSettled(outputs.filter(({ closed }) => !closed).map((each) => once(each, 'close', { signal })));
  for (const stream of outputs) stream.destroy();
  return { answer, printed };
}
