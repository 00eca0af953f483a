import { advice, nameKey, nearest, quoted } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';
import { type Application } from './shapes.ts';

type Link = Pick<Application, 'url' | 'parameters'>;

const PLACEHOLDER = /\{([^{}]*)\}/g;
/** Up to the end of the host and port, with no user in it and nothing that a value could change. */
const START = /^https?:\/\/[^/\\?#@{}\s]+([/?#]|$)/i;

function bad(message: string): Error {
  return refused('malformed', 'bad-value', message);
}

function unknown(name: string, { parameters }: Link): Error {
  const names = parameters.map((each) => each.name);
  return bad(`The application has no parameter ${name}.${advice(nearest(name, names), names)}`);
}

function placed({ url }: Link): string[] {
  return Array.from(url.matchAll(PLACEHOLDER), ([, name]) => name);
}

export function checkLink(link: Link): void {
  const { url, parameters } = link;
  if (!START.test(url) || /[\p{Cc}\\]/u.test(url) || !URL.canParse(url))
    throw bad(
      `${quoted(url)} is no link such as https://HOST/PATH. Only http and https are allowed, with no password and no parameter in the host.`,
    );
  if (/[{}]/.test(url.replace(PLACEHOLDER, '')))
    throw bad('The link has a brace without its partner. Write %7B or %7D for a brace itself.');
  const keys = parameters.map(({ name }) => nameKey(name));
  for (const [at, { name, fixed, default: initial }] of parameters.entries()) {
    if (keys.indexOf(keys[at]) !== at) throw bad(`The parameter ${name} is listed twice.`);
    if (fixed && initial === undefined) throw bad(`The parameter ${name} is fixed, so it needs a default.`);
  }
  for (const name of placed(link)) if (!keys.includes(nameKey(name))) throw unknown(name, link);
}

/** The address with each value encoded. A parameter that the link does not place goes at the end of its query. */
export function linkWith(link: Link, given: Readonly<Record<string, string>>, user: string): string {
  const typed = new Map(Object.entries(given).map(([name, value]) => [nameKey(name), value]));
  const [values, appended] = [new Map<string, string>(), [] as string[]];
  for (const name of Object.keys(given))
    if (!link.parameters.some((each) => nameKey(each.name) === nameKey(name))) throw unknown(name, link);
  for (const { name, fixed, default: initial } of link.parameters) {
    const [key, standard] = [nameKey(name), initial === '*USER' ? user : initial];
    const value = typed.get(key) ?? standard;
    if (value === undefined) throw bad(`The parameter ${name} needs a value, since it has no default.`);
    if (fixed && value !== standard) throw bad(`The parameter ${name} is fixed.`);
    if (/\p{Surrogate}/u.test(value)) throw bad(`The value of ${name} holds a broken character.`);
    values.set(key, encodeURIComponent(value));
    if (!placed(link).some((each) => nameKey(each) === key))
      appended.push(`${encodeURIComponent(name)}=${encodeURIComponent(value)}`);
  }
  const filled = link.url.replace(PLACEHOLDER, (_, name: string) => values.get(nameKey(name)) ?? '');
  // No encoding keeps a browser from taking these for steps.
  if (/\/(\.|%2e){1,2}(\/|$)/i.test(filled.replace(/[?#].*/s, '')))
    throw bad('A part of the path cannot be . or .. alone.');
  const url = new URL(filled);
  if (appended.length) url.search = [url.search.slice(1), ...appended].filter(Boolean).join('&');
  return url.href;
}
