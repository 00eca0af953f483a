import { reportFailure } from './failure.ts';
import { createProgram } from './program.ts';

// `print` hears of its own failures, and a message that nobody reads is no reason to stop.
// Node makes each stream when it is first used, which a report that goes to a file is spared.
for (const name of ['stdout', 'stderr'] as const) {
  const usual = Object.getOwnPropertyDescriptor(process, name) ?? {};
  Object.defineProperty(process, name, {
    get: () => Object.defineProperty(process, name, usual)[name].on('error', () => undefined),
  });
}

createProgram(process.argv)
  .then((program) => program.parseAsync())
  // With nothing left to do, a report need not wait for Node to take its heap apart.
  .then(({ args }) => args[0] === 'run' && process.once('beforeExit', () => process.exit()))
  .catch((thrown: unknown) => (process.exitCode = reportFailure(thrown)));
