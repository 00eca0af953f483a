import { type Command, Option } from 'commander';
import { withSecret } from '../../deliveries/secrets.ts';
import { type Definition, definitionSchema, type GivenDefinition } from '../../deliveries/shapes.ts';
import { readLocal } from '../../files/read-file.ts';
import { folder, numberFrom, WrongCall } from '../arguments.ts';
import { listFormat } from './listing.ts';
import { many } from './profile-flags.ts';
import { readPassword } from './sign-in/read-password.ts';

/** Any other is a setting, by its name in a definition. */
export interface DestinationFlags extends Record<string, unknown> {
  readonly format?: 'text' | 'json';
  readonly certificate?: string;
  readonly login?: string;
  readonly askSecret?: boolean;
  readonly secretEnv?: string;
  readonly unset?: string[];
}

export function addDestinationFlags(command: Command): Command {
  return command
    .option('--description <TEXT>', 'what it is for')
    .option('--users <USERS>', 'all the users who may send to it', many)
    .option('--groups <GROUPS>', 'all the groups that may, such as everyone', many)
    .option('--days <N>', 'inbox: how long a document is kept (default: 30)', Number)
    .option('--to-others', "inbox: documents may go to other users' inboxes (the default)")
    .option('--no-to-others', "inbox: only to one's own")
    .option('--path <DIR>', 'folder: where the files go', folder)
    .option('--existing <RULE>', 'folder: number, replace or fail, if a name is taken (default: number)')
    .option('--host <HOST>', "mail: the server's name or address")
    .option('--port <N>', 'mail: its port (default: 587, 465 or 25, by --security)', numberFrom(1, 65_535))
    .option('--security <RULE>', 'mail: starttls, tls or none (default: starttls)')
    .option('--from <ADDRESS>', "mail: the sender's address")
    .option('--from-name <TEXT>', "mail: the sender's name")
    .option('--reply-to <ADDRESS>', 'mail: where answers go')
    .option('--domains <DOMAINS>', 'mail: all that it may go to, as example.com, *.example.com or *', many)
    .option('--url <URL>', 'printer, webhook: where it is')
    .option('--max-copies <N>', 'printer: the most copies of a document (default: 10)', Number)
    .option('--sides <RULE>', 'printer: one-sided, two-sided-long-edge or two-sided-short-edge')
    .option('--max-megabytes <N>', 'mail, webhook: the largest document (default: 20)', Number)
    .option('--login <USER>', 'mail, printer: the user to log in as')
    .option('--ask-secret', "read the password or the webhook's secret from the keyboard or standard input")
    .addOption(new Option('--secret-env <VARIABLE>', 'or from FANFOLD_SECRET_… when it is used').conflicts('askSecret'))
    .option('--certificate <FILE>', "the server's certificate or its authority's, to trust instead of the usual ones")
    .option('--seconds <N>', 'how long the other side may be silent (default: 30)', Number)
    .addOption(listFormat());
}

function flagOf(key: PropertyKey): string {
  const odd: Partial<Record<PropertyKey, string>> = { user: 'login', password: 'secret-env', secret: 'secret-env' };
  return `--${odd[key] ?? String(key).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** As a route checks its body, but in terms of flags. */
function checked(given: Record<string, unknown>): GivenDefinition {
  const parsed = definitionSchema.safeParse(given);
  if (parsed.success) return parsed.data;
  const kind = `The kind ${String(given.kind)}`;
  const faults = parsed.error.issues.map((issue) => {
    if (issue.code === 'unrecognized_keys') return `${kind} takes no ${issue.keys.map(flagOf).join(' or ')}.`;
    const [key] = issue.path;
    return given[String(key)] === undefined ? `${kind} needs ${flagOf(key)}.` : `${flagOf(key)}: ${issue.message}.`;
  });
  throw new WrongCall(faults.join(' '));
}

/** What the flags leave out stays as it is in `before`. */
export async function definitionOf(flags: DestinationFlags, before?: Definition): Promise<GivenDefinition> {
  const { certificate, login, askSecret, secretEnv, unset = [], ...settings } = flags;
  const given: Record<string, unknown> = {
    ...before,
    ...settings,
    ...(login !== undefined && { user: login }),
    ...(certificate !== undefined && { certificate: Buffer.from((await readLocal(certificate)).bytes).toString() }),
  };
  const dropped = unset.map((flag) => {
    const key = flag === 'login' ? 'user' : flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    if (!Object.hasOwn(given, key)) throw new WrongCall(`${flag} is not set, so it cannot be unset.`);
    return key;
  });
  const kept = Object.entries(given).filter(([key]) => key !== 'format' && !dropped.includes(key));
  const definition = checked(Object.fromEntries(kept));
  if (!askSecret && secretEnv === undefined) return definition;
  if (definition.kind === 'inbox' || definition.kind === 'folder')
    throw new WrongCall(`A destination of the kind ${definition.kind} has no secret.`);
  const secret = secretEnv === undefined ? await readPassword() : { env: secretEnv };
  return checked(withSecret(definition, secret));
}
