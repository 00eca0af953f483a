// Runs in the exits' thread: the calls of one batch.
import type { Exit, ExitBatch, SentValue } from '../../core/index.ts';
import { type Reply } from './messages.ts';

/** Something that an exit gave or returned and may not. The message follows the exit's name. */
export class WrongResult extends Error {}

function described(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (value instanceof Date) return 'a Date';
  if (value instanceof Promise) return 'a promise';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value ? (Array.isArray(value) ? 'a list' : 'an object') : String(value);
}

function sendable(value: unknown, field: string, mayBeList = true): SentValue {
  if (value === null || typeof value === 'string') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value) && mayBeList) return Array.from(value, (item) => sendable(item, field, false));
  const advice =
    value instanceof Date
      ? 'Give ISO text, such as 2026-01-31'
      : value instanceof Promise
        ? 'Await it first'
        : 'Give text, a finite number, a bigint or null';
  throw new WrongResult(`gave ${field} ${described(value)}. ${advice}`);
}

/** A carried value reaches the next call spelled as any other value of its format. */
function respelled(value: SentValue, format: string): SentValue {
  if (value === null || Array.isArray(value)) return value;
  const text = String(value).trimEnd();
  if (!text) return null;
  if (/^([IF]|B[1-4]$)/.test(format)) return Number(text);
  const [, whole, fraction = ''] = (/^[NP]/.test(format) && /^(-?\d+)(?:\.(\d*))?$/.exec(text)) || [];
  const decimals = Number(format.split('.')[1] ?? 0);
  return whole === undefined
    ? text
    : decimals
      ? `${whole}.${fraction.padEnd(decimals, '0').slice(0, decimals)}`
      : whole;
}

/** Fills `reply` as it goes, so that it holds what came before a fault. `progress[0]` is the call under way. */
export async function makeCalls(
  exit: Exit<unknown[]>,
  { place, transaction, fields, first, count, columns, carried }: ExitBatch,
  reply: { changes: Reply['changes'][number][]; rejected: number[]; stopped?: number },
  progress: Int32Array,
): Promise<void> {
  const kept = new Map(carried.map((n) => [n, respelled(columns[n][0], fields[n].format)]));
  for (const field of Object.freeze(fields)) Object.freeze(field);
  for (let at = 0; at < count; at++) {
    Atomics.store(progress, 0, at);
    const values: unknown[] = columns.map((column) => column[at]);
    for (const [n, value] of kept) values[n] = value;
    let verdict: unknown = exit(values, { place, transaction, fields, number: first + at });
    if (typeof (verdict as PromiseLike<unknown> | undefined)?.then === 'function') verdict = await verdict;
    if (values.length !== columns.length)
      throw new WrongResult(`left ${values.length} parameters, but the notebook passes it ${columns.length}`);
    if (verdict !== undefined && verdict !== 'reject' && verdict !== 'stop')
      throw new WrongResult(
        `returned ${described(verdict)}. It may return only 'reject' or 'stop'; to change a parameter, assign to it`,
      );
    for (let n = 0; n < values.length; n++) {
      if (values[n] === columns[n][at] && !kept.has(n)) continue;
      const value = sendable(values[n], fields[n].name);
      reply.changes.push([at, n, value]);
      if (kept.has(n)) kept.set(n, respelled(value, fields[n].format));
    }
    if (verdict === 'reject') reply.rejected.push(at);
    if (verdict === 'stop') return void (reply.stopped = at);
  }
}
