import { type Context } from 'hono';
import { accepts } from 'hono/accepts';
import { advice, type Change, nearest, quoted, readCsvDelimiter } from '../../core/index.ts';
import { FORMAT_NAMES, FORMATS, type OutputFormat } from '../../layouts/index.ts';
import { CHANGE_ADVICE, changeOf } from '../runs/changes.ts';
import { parseNow } from '../runs/environment.ts';
import { formatNamed } from '../runs/output-format.ts';
import { type RenderChoices } from '../workers/messages.ts';
import { problem, type Problem } from './problem.ts';

const PARAMETERS = ['format', 'transaction', 'narrow', 'formatted', 'delimiter', 'bom', 'now', 'strict'];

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

function changesIn(query: URLSearchParams): Change[] {
  return [...query].flatMap(([key, value]) => {
    if (!key.startsWith('change.')) return [];
    const change = changeOf(key.slice('change.'.length), value);
    if (!change) throw badQuery(`${key} must be written as change.RECORD.FIELD. ${CHANGE_ADVICE}`);
    return change;
  });
}

/** A misspelt parameter is refused: passing over it would give another report than the one asked for. */
export function renderChoices(context: Context, more: readonly string[] = []): RenderChoices {
  const known = [...PARAMETERS, ...more];
  const query = new URL(context.req.url).searchParams;
  for (const key of query.keys()) {
    if (query.getAll(key).length > 1) throw badQuery(`${key} is given twice.`);
    if (known.includes(key) || key.startsWith('input.') || key.startsWith('change.')) continue;
    throw badQuery(
      `${key} is not a parameter.${advice(nearest(key, known), [...known, 'input.NAME', 'change.RECORD.FIELD'])}`,
    );
  }
  const flag = (key: string): boolean => {
    const value = query.get(key)?.toLowerCase() ?? 'false';
    if (!['', 'true', '1', 'false', '0'].includes(value)) throw badQuery(`${key} must be true or false.`);
    return value !== 'false' && value !== '0';
  };
  const screen = query.get('format') === 'screen';
  const named = formatNamed(screen ? 'text' : (query.get('format') ?? accepted(context)));
  if ('problem' in named) throw badQuery(named.problem);
  if (named.format !== 'csv' && (query.has('delimiter') || query.has('bom')))
    throw badQuery(`delimiter and bom are for CSV, but the format is ${named.format}. Add format=csv.`);
  const now = query.has('now') ? parseNow(query.get('now') ?? '') : undefined;
  if (query.has('now') && now === undefined) throw badQuery('now must be an ISO time such as 2026-01-02T03:04:05.');
  return {
    format: named.format,
    screen,
    transaction: query.get('transaction') ?? undefined,
    narrow: query.get('narrow') ?? undefined,
    inputs: Object.fromEntries(
      [...query].flatMap(([key, value]) => (key.startsWith('input.') ? [[key.slice(6), value]] : [])),
    ),
    changes: changesIn(query),
    formatted: flag('formatted'),
    delimiter: delimiterIn(query),
    bom: query.has('bom') ? flag('bom') : undefined,
    strict: flag('strict'),
    now,
  };
}

export function versionIn(context: Context): number | undefined {
  const typed = context.req.query('version');
  if (typed === undefined || /^[1-9]\d{0,8}$/.test(typed)) return typed === undefined ? undefined : Number(typed);
  throw badQuery('version must be the number of a saved version, such as 3. A draft is never run.');
}
