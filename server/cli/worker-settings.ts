import { availableParallelism } from 'node:os';
import { numberFrom } from './arguments.ts';
import { SERVE_SETTINGS, type Setting } from './serve-settings.ts';

const SHARED = ['--cache', '--exit-seconds', '--exit-memory', '--hook-seconds'];

const has = ({ flag }: Setting, names: readonly string[]): boolean => names.includes(flag.split(' ')[0]);

/** Those of `fanfold serve` that bear on a job, so one set of variables serves both. The port has a name of its own for that reason. */
export const WORKER_SETTINGS: typeof SERVE_SETTINGS = {
  'The store and files': SERVE_SETTINGS['The store and files'],
  Jobs: SERVE_SETTINGS.Jobs.map((each) =>
    has(each, ['--job-workers']) ? { ...each, usual: availableParallelism() } : each,
  ),
  Limits: SERVE_SETTINGS.Limits.filter((each) => has(each, SHARED)),
  Watching: [
    {
      flag: '--health-port <N>',
      help: 'a port on loopback for /api/health and /api/v1/metrics; 0 picks a free one (default: none)',
      parse: numberFrom(0, 65_535),
    },
    ...SERVE_SETTINGS.Logging.map((each) => ({ ...each, help: each.help.replace(/\(default.*/, '(default: info)') })),
  ],
};
