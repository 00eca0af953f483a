import { pathToFileURL } from 'node:url';
import * as core from '../../core/index.ts';
import { makeCalls, WrongResult } from '../exits/calls.ts';
import { findModule } from '../exits/modules.ts';
import { recordFault } from './complaints.ts';
import { type Field } from './field.ts';
import { toStored, type Value } from './value.ts';

export interface ExitSettings<Fields extends readonly Field[]> {
  /** Such as `before-sort`. */
  readonly place: string;
  readonly transaction: string;
  /** One for each parameter. */
  readonly fields: Fields;
  /** Those of them that the exit may not change. */
  readonly readOnly?: readonly Field[];
}

type ValuesOf<Fields> = { -readonly [N in keyof Fields]: Fields[N] extends Field<infer T> ? T : never };

/** Calls an exit, and gives what it returned and the parameters as it left them. */
export type ExitCaller<Fields extends readonly Field[]> = (
  ...values: ValuesOf<Fields>
) => Promise<{ verdict: 'reject' | 'stop' | undefined; values: ValuesOf<Fields> }>;

/** @internal */
export async function loadExit<Fields extends readonly Field[]>(
  folder: string,
  wanted: string,
  { place: typed, transaction, fields, readOnly = [] }: ExitSettings<Fields>,
): Promise<ExitCaller<Fields>> {
  const place = core.exitPlace(typed);
  if (!place) throw new TypeError(`Expected place to be ${core.listed(core.EXIT_PLACES, 'or')}.`);
  const { name, file } = await findModule(folder, wanted);
  const { default: exit } = (await import(pathToFileURL(file).href)) as { default?: core.Exit<unknown[]> };
  if (typeof exit !== 'function')
    throw core.fault('bad-exit', `The exit ${name} has no function as its default export.`);
  const refusal = (code: string, problem: string): Error => recordFault(code, `the exit ${name} ${problem}.`);
  const progress = new Int32Array(1);
  let calls = 0;

  const changed = (field: Field, before: Value, given: core.SentValue): Value => {
    const reading = core.fromExitValue(given, core.storableFormat(field), field.format);
    if ('value' in reading && reading.value === toStored(before, field.format)) return before;
    if (readOnly.includes(field))
      throw refusal('read-only', `changed ${field.name}, which it may only read at ${place}`);
    if ('refusal' in reading) throw refusal('exit-result', `gave ${field.name} ${reading.refusal}`);
    return field.holding(reading.value);
  };

  return async (...given) => {
    const values = [...given] as Value[];
    const batch: core.ExitBatch = {
      exit: name,
      place,
      transaction,
      first: ++calls,
      count: 1,
      carried: [],
      fields: fields.map((field) => ({
        name: field.name,
        format: core.formatName(field.format),
        writable: !readOnly.includes(field),
      })),
      columns: fields.map(({ format }, n) => [core.toExitValue(toStored(values[n], format), format)]),
    };
    const reply: Parameters<typeof makeCalls>[2] = { changes: [], rejected: [] };
    await makeCalls(exit, batch, reply, progress).catch((thrown) => {
      throw thrown instanceof WrongResult ? refusal('exit-result', thrown.message) : thrown;
    });
    for (const [, n, value] of reply.changes) values[n] = changed(fields[n], values[n], value);
    const verdict = reply.stopped !== undefined ? 'stop' : reply.rejected.length ? 'reject' : undefined;
    const why = verdict && core.verdictProblem(place, verdict);
    if (why) throw refusal('exit-result', `returned '${verdict}', but ${why}`);
    return { verdict, values: values as ValuesOf<Fields> };
  };
}
