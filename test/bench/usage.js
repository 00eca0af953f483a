// Loaded ahead of each timed process, to report the processor time of all its threads on descriptor 3.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.cpuUsage())));
