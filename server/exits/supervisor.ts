// The main thread of a run's process. It runs no exit, so it can always see that one hangs or grows, or that the run is gone.
import { MessageChannel, Worker } from 'node:worker_threads';
import type { ExitLimits } from './limits.ts';
import { failed, type FromProcess, NO_CALL, type Reply } from './messages.ts';

const WATCH_MS = 20;

const { exitSeconds, exitMemory } = JSON.parse(process.argv[2]) as ExitLimits;
/** The thread writes its position here before each call, which costs far less than a message. */
const progress = new Int32Array(new SharedArrayBuffer(4)).fill(NO_CALL);
/** Not the thread's own port, to which a library that finds itself in a worker may post. */
const { port1: port, port2 } = new MessageChannel();
const thread = new Worker(new URL('./thread.js', import.meta.url), {
  workerData: { progress, port: port2 },
  transferList: [port2],
  stdout: true,
  stderr: true,
  // The watch comes first: V8's own limit can end the whole process.
  resourceLimits: { maxOldGenerationSizeMb: 2 * exitMemory + 64 },
});
let isAsked = false;
/** Why the thread is gone. */
let failure: Reply | undefined;
let seen = { position: NO_CALL, at: 0 };

function send(message: FromProcess): void {
  if (process.connected) process.send?.(message, () => undefined);
}

function answer(reply: string): void {
  if (isAsked) send(reply);
  isAsked = false;
}

function fail(code: string, problem: string): void {
  failure ??= failed(code, problem, Atomics.load(progress, 0));
  answer(JSON.stringify(failure));
  void thread.terminate();
}

function failForMemory(): void {
  fail('limit', `needed more than the limit of ${exitMemory} MiB of memory. Mend it, or raise --exit-memory`);
}

function watch(idleMemory: number): void {
  const [position, now] = [Atomics.load(progress, 0), performance.now()];
  if (process.memoryUsage.rss() - idleMemory > exitMemory * 2 ** 20) failForMemory();
  if (!isAsked) return;
  if (position !== seen.position) {
    seen = { position, at: now };
    send({ position });
  } else if (now - seen.at > 1000 * exitSeconds) {
    const seconds = `${exitSeconds} second${exitSeconds === 1 ? '' : 's'}`;
    fail('limit', `took longer than the limit of ${seconds}. Mend it, or raise --exit-seconds`);
  }
}

port.once('message', () => {
  // The thread is ready. Its start counts against neither limit.
  seen.at = performance.now();
  setInterval(watch, WATCH_MS, process.memoryUsage.rss());
  port.on('message', answer);
});
thread.on('error', (thrown: NodeJS.ErrnoException | undefined) =>
  thrown?.code === 'ERR_WORKER_OUT_OF_MEMORY' ? failForMemory() : fail('exit-failed', `threw ${String(thrown)}`),
);
thread.on('exit', (status) => fail('exit-failed', `called process.exit(${status})`));

process.on('message', (order: string) => {
  isAsked = true;
  seen = { position: NO_CALL, at: performance.now() };
  if (failure) answer(JSON.stringify(failure));
  else port.postMessage(order);
});

/** With whatever an exit has started. `process.exit` would wait for a thread that is stuck in a system call. */
function die(): void {
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}

process.on('disconnect', die);
if (!process.connected) die();
