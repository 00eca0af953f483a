import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { type Change, readCsvDelimiter } from '../../core/index.ts';
import { type OutputFormat } from '../../layouts/index.ts';
import { IDEMPOTENCY_KEY, KEY_ADVICE } from '../maintenance/idempotency-key.ts';
import { CHANGE_ADVICE, changeOf } from '../runs/changes.ts';
import { parseNow } from '../runs/environment.ts';
import { formatNamed } from '../runs/output-format.ts';

/** A call that cannot be carried out as it was written. It ends with status 2. */
export class WrongCall extends Error {}

export type Pairs = ReadonlyMap<string, string>;

/** Collects a repeated NAME=VALUE option. */
export function pair(text: string, earlier: Pairs = new Map()): Pairs {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  if (earlier.has(text.slice(0, at))) throw new InvalidArgumentError(`${text.slice(0, at)} is given twice.`);
  return new Map([...earlier, [text.slice(0, at), text.slice(at + 1)]]);
}

/** Collects a repeated RECORD.FIELD=VALUE option. */
export function change(text: string, earlier: readonly Change[] = []): Change[] {
  const at = text.indexOf('=');
  const found = at > 0 && changeOf(text.slice(0, at), text.slice(at + 1));
  if (!found) throw new InvalidArgumentError(`Write it as RECORD.FIELD=VALUE, such as 3.PRICE=12.50. ${CHANGE_ADVICE}`);
  return [...earlier, found];
}

export function outputFormat(text: string): OutputFormat {
  const found = formatNamed(text);
  if ('problem' in found) throw new InvalidArgumentError(found.problem);
  return found.format;
}

export function csvDelimiter(text: string): string {
  const read = readCsvDelimiter(text);
  if (typeof read !== 'string') throw new InvalidArgumentError(`It ${read.problem}`);
  return read;
}

export function idempotencyKey(text: string): string {
  if (!IDEMPOTENCY_KEY.test(text)) throw new InvalidArgumentError(KEY_ADVICE);
  return text;
}

export function folder(text: string): string {
  let isFolder = false;
  try {
    isFolder = statSync(text).isDirectory();
  } catch {
    // Whatever the reason, it is no folder to read.
  }
  if (!isFolder) throw new InvalidArgumentError('It must name a folder.');
  return resolve(text);
}

export function isoTime(text: string): number {
  const now = parseNow(text);
  if (now === undefined) throw new InvalidArgumentError('Write an ISO time such as 2026-01-02T03:04:05.');
  return now;
}

export function numberFrom(least: number, most: number, whole = true): (text: string) => number {
  return (text) => {
    const value = (whole ? /^\d+$/ : /^\d*\.?\d+$/).test(text) ? Number(text) : NaN;
    if (!(value >= least && value <= most))
      throw new InvalidArgumentError(`Write a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`);
    return value;
  };
}
