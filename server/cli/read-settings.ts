// Turns the table of settings into options, and the command line and the environment into values.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { closest, distance } from 'fastest-levenshtein';
import { quoted } from '../../core/index.ts';
import { secretIn } from '../files/secret-file.ts';
import { isLoopback } from '../http/loopback.ts';
import { type SettingInUse } from '../http/settings.ts';
import { keepSecret, withoutSecrets } from '../operation/secrets.ts';
import { WrongCall } from './arguments.ts';
import { SERVE_SETTINGS, type Setting } from './serve-settings.ts';
import { WORKER_SETTINGS } from './worker-settings.ts';

/** Read elsewhere. */
const OTHER_VARIABLES = /^FANFOLD_(CONNECTION_.*|QUERY_SECONDS|DEBUG)$/;

type Variables = Readonly<Record<string, string | undefined>>;
/** `by` is the flag or the variable that gave it. */
type Found = { readonly value: unknown; readonly by?: string };

function nameOf({ flag }: Setting): string {
  return flag.split(' ')[0];
}

function keyOf(flag: string): string {
  return new Option(flag).attributeName();
}

function variableOf(flag: string): string {
  return `FANFOLD_${flag.slice(2).toUpperCase().replaceAll('-', '_')}`;
}

function flagsOf(setting: Setting): string[] {
  return setting.secret ? [nameOf(setting), `${nameOf(setting)}-file`] : [nameOf(setting)];
}

export function addSettings(command: Command, table = SERVE_SETTINGS): Command {
  for (const [heading, settings] of Object.entries(table)) {
    command.optionsGroup(`${heading}:`);
    for (const setting of settings) {
      const { flag, help, usual, secret } = setting;
      command.option(flag, usual === undefined ? help : `${help} (default: ${usual})`);
      if (secret) command.option(`${nameOf(setting)}-file <FILE>`, 'a file that holds it');
    }
  }
  return command;
}

function switched(text: string): boolean {
  if (/^(1|true|yes|on|0|false|no|off)$/i.test(text)) return /^(1|true|yes|on)$/i.test(text);
  throw new InvalidArgumentError('Write true or false.');
}

function parsed({ flag, parse = flag.includes('<') ? String : switched }: Setting, text: string, by: string): unknown {
  try {
    if (!text.trim()) throw new InvalidArgumentError('Give it a value, or leave it out.');
    return parse(text);
  } catch (thrown) {
    if (!(thrown instanceof InvalidArgumentError)) throw thrown;
    throw new WrongCall(`${by} cannot be ${quoted(withoutSecrets(text))}. ${thrown.message}`);
  }
}

function find(setting: Setting, flags: Readonly<Record<string, unknown>>, variables: Variables): Found {
  const onLine = flagsOf(setting).map((by) => ({ by, text: flags[keyOf(by)] as string | true | undefined }));
  // An empty variable is how a container's settings leave one out.
  const inEnvironment = flagsOf(setting)
    .map(variableOf)
    .map((by) => ({ by, text: variables[by]?.trim() || undefined }));
  // A home on the command line goes before a database in the environment, as any flag does.
  const isOverruled = nameOf(setting) === '--database' && flags.home !== undefined;
  for (const source of isOverruled ? [onLine] : [onLine, inEnvironment]) {
    const given = source.filter(({ text }) => text !== undefined);
    if (given.length > 1) throw new WrongCall(`Give ${given[0].by} or ${given[1].by}, not both.`);
    if (!given.length) continue;
    const [{ by, text }] = given;
    const value = parsed(setting, given[0] === source[1] ? secretIn(String(text), by) : String(text), by);
    if (setting.secret) keepSecret(String(value));
    return { by, value };
  }
  return { value: setting.usual };
}

/** The values by commander's names for them, and what an administrator may see of each. */
export function readSettings(
  flags: Readonly<Record<string, unknown>>,
  variables: Variables,
  table = SERVE_SETTINGS,
): { values: Record<string, unknown>; inUse: SettingInUse[] } {
  const settings = Object.values(table).flat();
  const found = new Map(settings.map((setting) => [nameOf(setting), find(setting, flags, variables)]));
  const host = found.get('--host');
  if (host && !isLoopback(String(host.value))) found.set('--team', { value: true, by: host.by });
  const values = Object.fromEntries([...found].map(([flag, { value }]) => [keyOf(flag), value]));
  const inUse = settings.map((setting) => {
    const { value, by } = found.get(nameOf(setting)) ?? {};
    const missing = value ? setting.needs?.find((other) => !values[keyOf(other)]) : undefined;
    if (missing) throw new WrongCall(`${by} needs ${missing}, or ${variableOf(missing)}.`);
    const shown = setting.secret && value !== undefined ? '***' : (value as string | number | undefined)?.toString();
    return { name: nameOf(setting), value: shown, by };
  });
  return { values: { ...values, team: Boolean(values.team) }, inUse };
}

/** Variables that are nearly a setting's. Others may be anyone's, such as those that Kubernetes makes for a service. */
export function misspeltVariables(variables: Variables): { variable: string; meant: string }[] {
  const known = [SERVE_SETTINGS, WORKER_SETTINGS]
    .flatMap((table) => Object.values(table).flat())
    .flatMap(flagsOf)
    .map(variableOf);
  return Object.keys(variables)
    .filter(
      (variable) => variable.startsWith('FANFOLD_') && !known.includes(variable) && !OTHER_VARIABLES.test(variable),
    )
    .map((variable) => ({ variable, meant: closest(variable, known) }))
    .filter(({ variable, meant }) => distance(variable, meant) <= 2);
}
