// The transaction that a schedule names, and the values of its inputs for a run.
import {
  advice,
  type Format,
  named,
  nearest,
  parseFormat,
  parseNotebook,
  quoted,
  readValue,
} from '../../core/index.ts';
import { type Summary, summaryOf } from '../libraries/errands/summary.ts';
import { summaryIn } from '../libraries/listing.ts';
import { storedVersion } from '../libraries/stored-version.ts';
import { versionOf } from '../libraries/version-rows.ts';
import { type Caller } from '../rights/caller.ts';
import { Refused, refused } from '../rights/refused.ts';
import { fitInput } from './fit-input.ts';
import { type Definition } from './shapes.ts';

type Transaction = Summary['transactions'][number];
type Inputs = Definition['inputs'];

const TEXT: Format = { type: 'A' };
/** Which of them holds is known only to the run. */
const DATE_ORDERS = ['iso', 'dmy', 'mdy'] as const;

export interface Target {
  readonly library: string;
  readonly name: string;
  readonly version: number;
  /** A sample has none. */
  readonly savedAt: string | null;
  readonly savedBy?: string;
  readonly transaction: Transaction;
}

function transactionIn({ transactions }: Partial<Summary>, notebook: string, wanted?: string): Transaction {
  const [all, names] = [transactions ?? [], transactions?.map(({ name }) => name) ?? []];
  const found = wanted === undefined ? all.at(-1) : named(wanted, all, ({ name }) => name).at(0);
  if (found) return found;
  const what = wanted === undefined ? 'to run.' : `named ${wanted}.${advice(nearest(wanted, names), names)}`;
  throw refused('malformed', 'unknown-transaction', `${notebook} has no transaction ${what}`);
}

/** It refuses a notebook that the caller may not run. */
export async function targetOf(
  caller: Caller,
  wanted: Pick<Definition, 'library' | 'notebook' | 'version' | 'transaction'>,
): Promise<Target> {
  const { library, name, version, text, notebook } = await storedVersion(
    caller,
    wanted.library,
    wanted.notebook,
    wanted.version,
  );
  const row = notebook && (await versionOf(caller.store, notebook, version));
  const sample = row ? undefined : parseNotebook(text, name).notebook;
  const summary = row ? summaryIn(row) : sample && summaryOf(sample.document);
  const transaction = transactionIn(summary ?? {}, name, wanted.transaction);
  return { library, name, version, savedAt: row?.saved_at ?? null, savedBy: row?.saved_by, transaction };
}

function valueOf(
  input: Pick<Transaction['inputs'][number], 'name' | 'format'>,
  given: Inputs[string],
  now: number,
): string {
  const [format, subject] = [parseFormat(input.format) ?? TEXT, `The input ${input.name} (${input.format})`];
  let text: string;
  try {
    text = typeof given === 'string' ? given : fitInput(given, format, now);
  } catch (thrown) {
    throw thrown instanceof Refused ? refused('malformed', 'bad-relative', `${subject}: ${thrown.message}`) : thrown;
  }
  const readings = DATE_ORDERS.map((order) => readValue(text, format, order));
  if (!('problem' in readings[0]) || readings.some((reading) => 'value' in reading)) return text;
  throw refused('malformed', 'bad-input', `${subject} was given ${quoted(text)}, which ${readings[0].problem}.`);
}

/** `now` is a wall clock's time. Without a transaction, every input is taken for a text. */
export function inputValues(inputs: Inputs, transaction: Transaction | undefined, now: number): Record<string, string> {
  const values = new Map<string, string>();
  for (const [typed, given] of Object.entries(inputs)) {
    const known = transaction?.inputs ?? [{ name: typed, format: 'A' }];
    const [input, names] = [named(typed, known, ({ name }) => name).at(0), known.map(({ name }) => name)];
    if (!input) {
      const hint = names.length ? advice(nearest(typed, names), names) : ' It takes none.';
      throw refused('malformed', 'unknown-input', `${transaction?.name} has no input field ${typed}.${hint}`);
    }
    if (values.has(input.name)) throw refused('malformed', 'bad-input', `The input ${input.name} is given twice.`);
    values.set(input.name, valueOf(input, given, now));
  }
  return Object.fromEntries(values);
}

export function needEveryInput(values: Readonly<Record<string, string>>, { inputs }: Transaction): void {
  const lacking = inputs.find((input) => input.default === null && !Object.hasOwn(values, input.name));
  if (!lacking) return;
  const message = `The input ${lacking.name} (${lacking.format}) needs a value, since it has no default.`;
  throw refused('malformed', 'missing-input', message);
}
