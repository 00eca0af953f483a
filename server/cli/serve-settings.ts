// Every setting of `fanfold serve`. A row gives its flag, its environment variable and its line of help.
import { InvalidArgumentError } from 'commander';
import { DEFAULT_CURSOR_SETTINGS } from '../data-services/terms.ts';
import { DEFAULT_EXIT_LIMITS, EXIT_LIMIT_RANGES } from '../exits/limits.ts';
import { DEFAULT_HOOK_SECONDS } from '../hooks/settings.ts';
import { isLoopback } from '../http/loopback.ts';
import { DEFAULT_LIMITS, DEFAULT_PORT, DEFAULT_STOP_SECONDS, LOG_LEVELS } from '../http/settings.ts';
import { DEFAULT_JOB_SETTINGS as JOBS } from '../jobs/settings.ts';
import { DEFAULT_LOGIN_IDLE, DEFAULT_LOGIN_LIFE } from '../sign-in/settings.ts';
import { folder, numberFrom } from './arguments.ts';

export interface Setting {
  /** Without `<VALUE>`, it is a switch. */
  readonly flag: string;
  readonly help: string;
  readonly parse?: (text: string) => unknown;
  readonly usual?: string | number;
  /** It can come from a file too, and is never shown. */
  readonly secret?: true;
  /** The flags without which it would have no effect. */
  readonly needs?: readonly string[];
}

function webAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash)) return url;
  throw new InvalidArgumentError('Write a URL such as https://reports.example.com, with no password or query.');
}

export function publicUrl(text: string): string {
  const { origin, pathname } = webAddress(text);
  return origin + pathname.replace(/\/*$/, '/');
}

/** As a browser spells them in its header Origin. */
function origins(text: string): string[] {
  return text.split(',').map((each) => {
    const url = !each.includes('*') && URL.canParse(each) ? new URL(each) : undefined;
    if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
    throw new InvalidArgumentError(
      'Write origins such as https://intranet.example.com, with commas, and no path or *.',
    );
  });
}

/** A provider's name must match to the letter, so it stays as it was typed. */
function issuer(text: string): string {
  const { protocol, hostname } = webAddress(text);
  if (protocol === 'https:' || isLoopback(hostname)) return text;
  throw new InvalidArgumentError('A provider on another machine needs https.');
}

function logLevel(text: string): string {
  if (LOG_LEVELS.some((level) => level === text)) return text;
  throw new InvalidArgumentError(`Write one of ${LOG_LEVELS.join(', ')}.`);
}

const seconds = numberFrom(0.001, 86_400, false);
const [TEAM, OIDC] = [['--team'], ['--oidc-issuer']];

/** By their headings in the help. */
export const SERVE_SETTINGS: Readonly<Record<string, readonly Setting[]>> = {
  Listening: [
    {
      flag: '--port <N>',
      help: `0 picks a free one (default: ${DEFAULT_PORT}, or a free one if that is taken)`,
      parse: numberFrom(0, 65_535),
    },
    { flag: '--host <H>', help: 'the address to listen on; any but loopback means --team', usual: '127.0.0.1' },
    { flag: '--team', help: 'demand a login' },
    { flag: '--public-url <URL>', help: 'where users reach the server', parse: publicUrl, needs: TEAM },
    {
      flag: '--proxies <N>',
      help: 'trusted proxies in front, each of which adds to X-Forwarded-For',
      parse: numberFrom(0, 10),
      needs: TEAM,
    },
    {
      flag: '--embed-origins <LIST>',
      help: 'other sites whose pages may show stored reports, with commas',
      parse: origins,
    },
  ],
  'The store and files': [
    { flag: '--home <DIR>', help: 'the folder of the store (default: ~/.fanfold)' },
    { flag: '--database <URL>', help: 'a PostgreSQL that holds the store instead', secret: true },
    { flag: '--data <DIR>', help: 'the one folder whose files a notebook may read', parse: folder },
    { flag: '--site <FILE>', help: "the site's standard title and look" },
    { flag: '--fonts <DIR>', help: "a folder of fonts, for scripts that a PDF's own fonts lack", parse: folder },
    {
      flag: '--exits <DIR>',
      help: 'the folder of JavaScript modules that a notebook may name as user exits',
      parse: folder,
    },
    { flag: '--hooks <DIR>', help: 'the folder of modules to call at login, logout, submit and error', parse: folder },
  ],
  'Signing in': [
    {
      flag: '--login-idle <MINUTES>',
      help: 'how long an unused login lasts',
      parse: numberFrom(0.001, 525_600, false),
      usual: DEFAULT_LOGIN_IDLE,
    },
    {
      flag: '--login-life <HOURS>',
      help: 'how long any login lasts',
      parse: numberFrom(0.0001, 8760, false),
      usual: DEFAULT_LOGIN_LIFE,
    },
    {
      flag: '--oidc-issuer <URL>',
      help: 'an OpenID Connect provider',
      parse: issuer,
      needs: [...TEAM, '--oidc-client'],
    },
    { flag: '--oidc-client <ID>', help: "this server's client ID there", needs: OIDC },
    { flag: '--oidc-secret <SECRET>', help: 'its client secret', secret: true, needs: OIDC },
    { flag: '--oidc-label <TEXT>', help: 'what the sign-in screen calls the provider', needs: OIDC },
    { flag: '--oidc-match-email', help: 'let a verified email address sign in as the user who has it', needs: OIDC },
    { flag: '--oidc-create-users', help: 'add a user for anyone whom the provider signs in', needs: OIDC },
  ],
  Limits: [
    {
      flag: '--workers <N>',
      help: 'reports that run at once',
      parse: numberFrom(1, 256),
      usual: DEFAULT_LIMITS.workers,
    },
    {
      flag: '--queue <N>',
      help: 'reports that may wait for a worker',
      parse: numberFrom(0, 100_000),
      usual: DEFAULT_LIMITS.queue,
    },
    {
      flag: '--max-body <MIB>',
      help: 'the largest request',
      parse: numberFrom(0.001, 2047, false),
      usual: DEFAULT_LIMITS.maxBody,
    },
    { flag: '--max-seconds <N>', help: 'the longest run', parse: seconds, usual: DEFAULT_LIMITS.maxSeconds },
    {
      flag: '--cache <MIB>',
      help: 'what each worker keeps of the files that it has read; 0 keeps none',
      parse: numberFrom(0, 1_000_000),
      usual: DEFAULT_LIMITS.cache,
    },
    {
      flag: '--exit-seconds <N>',
      help: 'the longest call of an exit',
      parse: numberFrom(...EXIT_LIMIT_RANGES.exitSeconds, false),
      usual: DEFAULT_EXIT_LIMITS.exitSeconds,
    },
    {
      flag: '--exit-memory <MIB>',
      help: "the most memory for a run's exits",
      parse: numberFrom(...EXIT_LIMIT_RANGES.exitMemory),
      usual: DEFAULT_EXIT_LIMITS.exitMemory,
    },
    { flag: '--hook-seconds <N>', help: 'the longest call of a hook', parse: seconds, usual: DEFAULT_HOOK_SECONDS },
    {
      flag: '--stop-seconds <N>',
      help: 'how long a stop waits for open requests',
      parse: numberFrom(0, 86_400, false),
      usual: DEFAULT_STOP_SECONDS,
    },
  ],
  'Data services': [
    {
      flag: '--cursor-seconds <N>',
      help: "how long a cursor's result is kept",
      parse: seconds,
      usual: DEFAULT_CURSOR_SETTINGS.cursorSeconds,
    },
    {
      flag: '--cursors <N>',
      help: 'open cursors for each user',
      parse: numberFrom(1, 10_000),
      usual: DEFAULT_CURSOR_SETTINGS.cursors,
    },
    {
      flag: '--cursor-space <MIB>',
      help: "the most that one user's cursors hold",
      parse: numberFrom(0.001, 1_000_000, false),
      usual: DEFAULT_CURSOR_SETTINGS.cursorSpace,
    },
  ],
  Jobs: [
    {
      flag: '--job-workers <N>',
      help: 'jobs that this process runs at once; 0 runs none',
      parse: numberFrom(0, 256),
      usual: JOBS.jobWorkers,
    },
    {
      flag: '--job-queue <N>',
      help: 'jobs that one user may have waiting',
      parse: numberFrom(1, 1_000_000),
      usual: JOBS.jobQueue,
    },
    { flag: '--job-seconds <N>', help: 'the longest run of a job', parse: seconds, usual: JOBS.jobSeconds },
    {
      flag: '--job-attempts <N>',
      help: 'tries of a job whose faults may pass',
      parse: numberFrom(1, 100),
      usual: JOBS.jobAttempts,
    },
    {
      flag: '--job-backoff <SECONDS>',
      help: 'the wait before the second try, which then doubles',
      parse: numberFrom(0.001, 3600, false),
      usual: JOBS.jobBackoff,
    },
    {
      flag: '--job-silence <SECONDS>',
      help: 'how long a running job may show no life before it is queued again',
      parse: numberFrom(1, 3600, false),
      usual: JOBS.jobSilence,
    },
    {
      flag: '--job-keep <HOURS>',
      help: "how long a job's output is kept",
      parse: numberFrom(0.0001, 87_600, false),
      usual: JOBS.jobKeep,
    },
    {
      flag: '--job-history <DAYS>',
      help: 'how long an ended job is listed',
      parse: numberFrom(0, 3650, false),
      usual: JOBS.jobHistory,
    },
  ],
  Logging: [
    {
      flag: '--log-level <LEVEL>',
      help: `${LOG_LEVELS.join(', ')} (default: info with logins, else warn)`,
      parse: logLevel,
    },
  ],
};
