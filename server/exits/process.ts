import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot } from '../files/installation.ts';
import { reasonOf } from '../files/read-file.ts';
import { type ExitLimits } from './limits.ts';
import { failed, type FromProcess, NO_CALL, type Order, type Reply } from './messages.ts';

const HAS_GROUPS = process.platform !== 'win32';

/**
 * The process of one run's exits. A thread would not do: it shares standard output and all memory outside the heap,
 * and cannot be stopped inside a system call.
 */
export class ExitProcess {
  private readonly child: ChildProcess;
  private position = NO_CALL;
  private waiting?: (reply: Reply) => void;
  /** The answer to everything, once the process is gone. */
  private gone?: Reply;

  /** What it prints goes to standard error, or nowhere if it is `quiet`. */
  constructor(limits: ExitLimits, quiet = false) {
    // The library's copy serves the bundled command too.
    const script = join(packageRoot(), 'dist', 'lib', 'server', 'exits', 'supervisor.js');
    const output = quiet ? 'ignore' : 2;
    this.child = spawn(
      process.execPath,
      ['--disable-warning=MODULE_TYPELESS_PACKAGE_JSON', script, JSON.stringify(limits)],
      { stdio: ['ignore', output, output, 'ipc'], detached: HAS_GROUPS, windowsHide: true },
    );
    this.child.on('message', (message: FromProcess) => {
      if (typeof message === 'string') this.answer(JSON.parse(message) as Reply);
      else this.position = message.position;
    });
    this.child.on('error', (thrown) => this.finish(`got no process to run in: ${reasonOf(thrown)}`));
    this.child.on('exit', (status, signal) => this.finish(`lost its process (${signal ?? `status ${status}`})`));
    this.hold('unref');
  }

  ask(order: Order): Promise<Reply> {
    if (this.gone) return Promise.resolve(this.gone);
    this.position = order.batch ? 0 : NO_CALL;
    return new Promise((resolve) => {
      this.waiting = resolve;
      this.hold('ref');
      // A failure to send means that the process is gone, which its own event tells.
      if (this.child.connected) this.child.send(JSON.stringify(order), () => undefined);
    });
  }

  end(): void {
    this.finish('was ended with its run');
  }

  private answer(reply: Reply): void {
    this.waiting?.(reply);
    this.waiting = undefined;
    this.position = NO_CALL;
    this.hold('unref');
  }

  /** An idle one does not keep a server from stopping. It goes by itself when its channel closes. */
  private hold(how: 'ref' | 'unref'): void {
    this.child[how]();
    this.child.channel?.[how]();
  }

  private finish(problem: string): void {
    if (this.gone) return;
    this.gone = failed('exit-failed', problem, Math.max(this.position, this.waiting ? 0 : NO_CALL), true);
    this.answer(this.gone);
    const { pid } = this.child;
    try {
      // Its group holds the programs that an exit has started.
      if (pid) process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
    } catch {
      // Nothing of it is left.
    }
  }
}
