import { reportFailure } from './failure.ts';
import { createProgram } from './program.ts';

// `print` hears of its own failures, and a message that nobody reads is no reason to stop.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

createProgram(process.argv)
  .then((program) => program.parseAsync())
  .catch((thrown: unknown) => (process.exitCode = reportFailure(thrown)));
