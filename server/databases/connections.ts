import { fault, isConnectionName } from '../../core/index.ts';
import { type Database, DEFAULT_QUERY_SECONDS, type DatabaseSources } from '../../datasets/index.ts';

const PREFIX = 'FANFOLD_CONNECTION_';

/** `name` is what messages call the connection. Nothing of `url` may ever be in one. */
export type Driver = (name: string, url: string, seconds: number) => Database;

const postgresql = async (): Promise<Driver> => (await import('./postgresql/driver.ts')).postgresql;

/** By the scheme of a connection's URL. Each is loaded when it is first used. */
const DRIVERS = new Map([
  ['postgres', postgresql],
  ['postgresql', postgresql],
]);

function keyOf(name: string): string {
  return name.toUpperCase().replaceAll('-', '_');
}

/** The connections that this process's environment gives a URL. */
export function connectionNames(): string[] {
  const keys = Object.keys(process.env).filter((key) => key.startsWith(PREFIX) && process.env[key]?.trim());
  const names = keys.map((key) => key.slice(PREFIX.length));
  return names.filter((name) => isConnectionName(name) && name === keyOf(name)).sort();
}

export function querySeconds(): number {
  const seconds = Number(process.env.FANFOLD_QUERY_SECONDS || DEFAULT_QUERY_SECONDS);
  if (seconds >= 0.001 && seconds <= 86_400) return seconds;
  throw fault('bad-value', 'FANFOLD_QUERY_SECONDS must be a number of seconds, up to 86,400.');
}

type Urls = Readonly<Record<string, string | undefined>>;

const PLACE = { path: ['connection'] };

export function connectionUrl(name: string, urls: Urls = {}): string {
  const variable = PREFIX + keyOf(name);
  const given = Object.entries(urls).find(([other]) => keyOf(other) === keyOf(name))?.[1];
  const url = (given ?? process.env[variable])?.trim();
  if (url) return url;
  const message = `The connection ${name} has no URL. Set the environment variable ${variable} where Fanfold runs.`;
  throw fault('unknown-connection', message, PLACE);
}

/** Databases by the environment's settings. `urls`, by connection name, go before it. */
export function databaseSources(urls: Urls = {}): DatabaseSources {
  const connect = async (name: string): Promise<Database> => {
    const url = connectionUrl(name, urls);
    const driver = DRIVERS.get(/^(\w+):\/\//.exec(url)?.[1].toLowerCase() ?? '');
    if (!driver)
      throw fault(
        'bad-connection',
        `The URL of the connection ${name} must start with postgresql://. An SQLite file is given as a path.`,
        PLACE,
      );
    return (await driver())(name, url, querySeconds());
  };
  return { connect, seconds: querySeconds };
}
