// A notebook holds a connection's name. A URL that is typed in its place must not travel on in a message.
import { scalar } from './scalars.ts';

const NAME = /^[a-z][\w-]{0,62}$/i;
const URL_START = String.raw`(?:jdbc:)?(?:postgres(?:ql)?|mysql|mariadb|mssql|sqlserver|oracle)(?:\+\w+)?:\/\/`;
const SECRETS = new RegExp(
  String.raw`${URL_START}[^\s"']*|(?<=\bconnection["']?\s{0,9}:\s{0,9}["']?)[^\s"',}][^"',}]{0,999}`,
  'gi',
);

export const CONNECTION_ADVICE =
  'Write a name such as connection: SHOP, and put the URL in the environment variable FANFOLD_CONNECTION_SHOP.';

export function isConnectionName(text: string): boolean {
  return NAME.test(text);
}

export function isDatabaseUrl(text: string): boolean {
  return new RegExp(`^\\s*${URL_START}`, 'i').test(text);
}

/** A line of a notebook with stars, one for each character, for what may be a database's address. */
export function withoutSecrets(line: string): string {
  return line.replace(SECRETS, (found) =>
    isConnectionName(found.replace(/\s+(#.*)?$/, '')) ? found : '*'.repeat(found.length),
  );
}

export const connectionName = scalar((typed) =>
  isConnectionName(typed)
    ? typed
    : { secret: true, problem: `must be a name of letters, digits, - and _, never a URL. ${CONNECTION_ADVICE}` },
);
