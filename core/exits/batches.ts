import { type Values } from '../columns/occurrences.ts';
import { type FanfoldError, fault, type Place } from '../diagnostics/diagnostic.ts';
import { formatName } from '../values/format.ts';
import { type ExitCall } from './exit.ts';
import { placing } from './find.ts';
import { type ExitAnswer, type ExitFailure, type ExitRun, type SentValue } from './host.ts';
import { sentAt } from './values.ts';

export const BATCH_CALLS = 5000;
/** Long texts end a batch early. */
const BATCH_CHARACTERS = 1_000_000;
const PAUSE_MS = 200;

export interface Parameter extends Values {
  readonly name: string;
  readonly writable: boolean;
  /** It starts each call with the value that the last one left. */
  readonly carried?: boolean;
}

/** All the calls of one exit at one place. */
export interface Calls extends Pick<ExitCall, 'place' | 'transaction'> {
  readonly exit: string;
  readonly count: number;
  readonly parameters: readonly Parameter[];
  /** Missing where a call is not for a record. */
  readonly recordName?: (index: number) => string;
  readonly where: Place;
  /** Awaited now and then. It can end the calls, by throwing. */
  readonly pause?: () => Promise<void>;
}

/** Hears what the exit did, by the index of the call. It refuses that by throwing. */
export interface Listener {
  change(index: number, parameter: number, value: SentValue): void;
  verdict(index: number, verdict: 'reject' | 'stop'): void;
}

export function exitFault({ exit, place, recordName, where }: Calls, failure: ExitFailure): FanfoldError {
  const { code, problem, at, orLater } = failure;
  const record = at === undefined ? undefined : recordName?.(at);
  const subject = record ? `In ${record}${orLater ? ' or a later one' : ''}, the exit` : 'The exit';
  const sentence = `${subject} ${exit}${place === 'descriptor' ? '' : ` at ${place}`} ${problem}`;
  return fault(code, /[.!?]$/.test(sentence) ? sentence : `${sentence}.`, where);
}

function sizeOf(value: SentValue): number {
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + sizeOf(item), 2);
  return typeof value === 'string' ? value.length + 3 : 8;
}

function columnsFrom(first: number, { count, parameters }: Calls): { columns: SentValue[][]; count: number } {
  const columns = parameters.map((): SentValue[] => []);
  const end = Math.min(count, first + BATCH_CALLS);
  let index = first;
  for (let size = 0; index < end && size < BATCH_CHARACTERS; index++) {
    for (let n = 0; n < parameters.length; n++) {
      const value = sentAt(parameters[n], index);
      columns[n].push(value);
      size += sizeOf(value);
    }
  }
  return { columns, count: index - first };
}

/** An endless exit must not hold up the run that a newer edit asks for. */
async function waitFor(answer: Promise<ExitAnswer>, pause: Calls['pause']): Promise<ExitAnswer> {
  if (!pause) return answer;
  for (;;) {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const interval = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), PAUSE_MS)));
    const arrived = await Promise.race([answer, interval]).finally(() => clearTimeout(timer));
    await pause();
    if (arrived) return arrived;
  }
}

/** Makes the calls in order, until they are done or the exit stops them. */
export async function callInBatches(run: ExitRun, calls: Calls, listener: Listener): Promise<void> {
  const { exit, place, transaction, parameters } = calls;
  const fields = parameters.map(({ name, format, writable }) => ({ name, format: formatName(format), writable }));
  const carried = parameters.flatMap((parameter, n) => (parameter.carried ? [n] : []));
  const left = new Map<number, SentValue>();
  for (let first = 0; first < calls.count;) {
    const { columns, count } = columnsFrom(first, calls);
    for (const [n, value] of left) columns[n][0] = value;
    const batch = { exit, place, transaction, fields, carried, columns, count, first: first + 1 };
    const { changes, rejected, stopped, failure } = await waitFor(placing(calls.where, run.call(batch)), calls.pause);
    for (const [at, n, value] of changes) {
      listener.change(first + at, n, value);
      if (parameters[n].carried) left.set(n, value);
    }
    for (const at of rejected) listener.verdict(first + at, 'reject');
    if (failure) throw exitFault(calls, { ...failure, at: failure.at === undefined ? undefined : first + failure.at });
    if (stopped !== undefined) return listener.verdict(first + stopped, 'stop');
    first += count;
  }
}
