import { type Context } from 'hono';
import { accepts } from 'hono/accepts';
import { advice, type Change, type MaintenanceOrder, nearest, quoted, readCsvDelimiter } from '../../core/index.ts';
import { FORMAT_NAMES, FORMATS, type OutputFormat } from '../../layouts/index.ts';
import { IDEMPOTENCY_KEY, KEY_ADVICE } from '../maintenance/idempotency-key.ts';
import { MAX_WINDOW } from '../maintenance/order.ts';
import { CHANGE_ADVICE, changeOf } from '../runs/changes.ts';
import { parseNow } from '../runs/environment.ts';
import { formatNamed } from '../runs/output-format.ts';
import { type RenderChoices } from '../workers/messages.ts';
import { problem, type Problem } from './problem.ts';

export const RENDER_KEYS = [
  'format',
  'transaction',
  'narrow',
  'burst',
  'formatted',
  'delimiter',
  'bom',
  'now',
  'strict',
  'dryRun',
];

/** Each format by its media type, and by the others that clients know it by. */
const ACCEPTED = new Map<string, OutputFormat>([
  ...FORMAT_NAMES.map((name) => [FORMATS[name].mediaType.split(';')[0], name] as const),
  ['application/jsonl', 'jsonl'],
  ['application/jsonlines', 'jsonl'],
  ['application/x-parquet', 'parquet'],
]);

function badQuery(message: string): Problem {
  return problem(400, 'bad-query', message);
}

function accepted(context: Context): OutputFormat {
  const supports = [...ACCEPTED.keys()];
  return ACCEPTED.get(accepts(context, { header: 'Accept', supports, default: 'text/plain' })) ?? 'text';
}

function delimiterIn(query: URLSearchParams): string | undefined {
  const typed = query.get('delimiter');
  if (typed === null) return undefined;
  const read = readCsvDelimiter(typed);
  if (typeof read !== 'string') throw badQuery(`${quoted(typed)} ${read.problem}`);
  return read;
}

export function flagIn(query: URLSearchParams, key: string): boolean | undefined {
  const value = query.get(key)?.toLowerCase();
  if (value === undefined) return undefined;
  if (!['', 'true', '1', 'false', '0'].includes(value)) throw badQuery(`${key} must be true or false.`);
  return value !== 'false' && value !== '0';
}

function changesIn(query: URLSearchParams): Change[] {
  return [...query].flatMap(([key, value]) => {
    if (!key.startsWith('change.')) return [];
    const change = changeOf(key.slice('change.'.length), value);
    if (!change) throw badQuery(`${key} must be written as change.RECORD.FIELD. ${CHANGE_ADVICE}`);
    return change;
  });
}

/** A misspelt parameter is refused: passing over it would give another report than the one asked for. */
export function renderChoices(context: Context, known: readonly string[] = RENDER_KEYS): RenderChoices {
  const query = new URL(context.req.url).searchParams;
  for (const key of query.keys()) {
    if (query.getAll(key).length > 1) throw badQuery(`${key} is given twice.`);
    if (known.includes(key) || key.startsWith('input.') || key.startsWith('change.')) continue;
    throw badQuery(
      `${key} is not a parameter.${advice(nearest(key, known), [...known, 'input.NAME', 'change.RECORD.FIELD'])}`,
    );
  }
  const flag = (key: string): boolean => flagIn(query, key) ?? false;
  const screen = query.get('format') === 'screen';
  if (screen && flag('burst')) throw badQuery('The format screen shows one report, so it cannot be burst.');
  const named = formatNamed(screen ? 'text' : (query.get('format') ?? accepted(context)));
  if ('problem' in named) throw badQuery(named.problem);
  if (named.format !== 'csv' && (query.has('delimiter') || query.has('bom')))
    throw badQuery(`delimiter and bom are for CSV, but the format is ${named.format}. Add format=csv.`);
  const now = query.has('now') ? parseNow(query.get('now') ?? '') : undefined;
  if (query.has('now') && now === undefined) throw badQuery('now must be an ISO time such as 2026-01-02T03:04:05.');
  return {
    format: named.format,
    screen,
    burst: flagIn(query, 'burst'),
    transaction: query.get('transaction') ?? undefined,
    narrow: query.get('narrow') ?? undefined,
    inputs: Object.fromEntries(
      [...query].flatMap(([key, value]) => (key.startsWith('input.') ? [[key.slice(6), value]] : [])),
    ),
    changes: changesIn(query),
    formatted: flag('formatted'),
    delimiter: delimiterIn(query),
    bom: flagIn(query, 'bom'),
    strict: flag('strict'),
    now,
  };
}

/** What the query and the headers say of a change. */
export function orderIn(context: Context): MaintenanceOrder {
  const query = new URL(context.req.url).searchParams;
  const count = (key: string, most: number): number | undefined => {
    const typed = query.get(key);
    if (typed === null) return undefined;
    if (/^\d+$/.test(typed) && Number(typed) <= most) return Number(typed);
    throw badQuery(`${key} must be a whole number from 0 to ${most}.`);
  };
  // The header's draft standard puts the key in double quotes, and most clients do not.
  const idempotencyKey = context.req.header('Idempotency-Key')?.replace(/^"(.*)"$/, '$1');
  if (idempotencyKey !== undefined && !IDEMPOTENCY_KEY.test(idempotencyKey))
    throw problem(400, 'bad-request', KEY_ADVICE);
  return {
    dryRun: flagIn(query, 'dryRun'),
    all: flagIn(query, 'all'),
    seen: query.get('seen') ?? undefined,
    offset: count('offset', 2 ** 31),
    limit: count('limit', MAX_WINDOW),
    idempotencyKey,
  };
}

export function versionIn(context: Context): number | undefined {
  const typed = context.req.query('version');
  if (typed === undefined || /^[1-9]\d{0,8}$/.test(typed)) return typed === undefined ? undefined : Number(typed);
  throw badQuery('version must be the number of a saved version, such as 3. A draft is never run.');
}
