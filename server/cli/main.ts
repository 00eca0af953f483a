#!/usr/bin/env node
import { reportFailure } from './failure.ts';
import { createProgram } from './program.ts';

// `print` hears of its own failures, and a message that nobody reads is no reason to stop.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  await (await createProgram(process.argv)).parseAsync();
} catch (thrown) {
  process.exitCode = reportFailure(thrown);
}
