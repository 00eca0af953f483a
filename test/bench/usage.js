// Loaded ahead of each timed process, to report the processor time of all its threads and its peak memory on descriptor 3.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** On Linux, maxRSS starts at the size of the parent process. */
function peakKibibytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'latin1') : '';
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

if (isMainThread)
  process.on('exit', () => writeSync(3, JSON.stringify({ ...process.cpuUsage(), memory: peakKibibytes() / 1024 })));
