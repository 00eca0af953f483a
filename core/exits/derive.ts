import { type Values } from '../columns/occurrences.ts';
import { take, vectorOf } from '../columns/vector.ts';
import { fault, type Place } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { type Format } from '../values/format.ts';
import { type Value } from '../values/value.ts';
import { callInBatches, type Calls, exitFault } from './batches.ts';
import { countProblem, findExit, noExits } from './find.ts';
import { type ExitHost } from './host.ts';
import { received } from './values.ts';

export interface Derivation {
  readonly exit: string;
  readonly file: string;
  readonly length: number;
  /** Each record's number in the file, if its reader left some out. */
  readonly numbers?: Int32Array;
  readonly parents: readonly (Values & { readonly name: string })[];
  readonly field: { readonly name: string; readonly format: Format };
  readonly place: Place;
}

function valuesOf(given: readonly (Value | Value[])[], format: Format): Values {
  if (!given.some(Array.isArray)) return { format, vector: vectorOf(given as Value[], format) };
  const items: Value[] = [];
  const offsets = new Int32Array(given.length + 1);
  given.forEach((own, i) => {
    if (Array.isArray(own)) for (const item of own) items.push(item);
    else if (own !== null) items.push(own);
    offsets[i + 1] = items.length;
  });
  return { format, vector: vectorOf(items, format), offsets: [offsets] };
}

/**
 * A hyperdescriptor's column. The exit gets the parents and then the descriptor, which it gives a value or a list of
 * values. If any record gets a list, the column repeats.
 */
export async function deriveByExit(host: ExitHost | undefined, derivation: Derivation): Promise<Values> {
  const { file, length, numbers, parents, field, place } = derivation;
  if (!host) throw noExits(derivation.exit, place);
  const found = await findExit(host, derivation.exit, place);
  const problem = countProblem(found, parents.length + 1);
  if (problem) throw fault('exit-parameters', `${problem} The descriptor itself counts as the last.`, place);
  const empty = take(vectorOf([null], field.format), new Int32Array(length));
  const calls: Calls = {
    exit: found.name,
    place: 'descriptor',
    count: length,
    parameters: [...parents.map((each) => ({ ...each, writable: false })), { ...field, vector: empty, writable: true }],
    recordName: (index) => `record ${grouped(numbers?.[index] ?? index + 1)} of ${file}`,
    where: place,
  };
  const refuse = (at: number, what: string): never => {
    throw exitFault(calls, { code: 'exit-result', problem: what, at });
  };
  const given = new Array<Value | Value[]>(length).fill(null);
  const run = host.start();
  try {
    await callInBatches(run, calls, {
      change(index, n, value) {
        if (n < parents.length) refuse(index, `changed ${parents[n].name}, but may only give ${field.name} a value`);
        const read = (item: typeof value): Value => {
          const reading = received(item, field.format);
          return 'value' in reading ? reading.value : refuse(index, `gave ${field.name} ${reading.refusal}`);
        };
        given[index] = Array.isArray(value) ? value.map(read) : read(value);
      },
      verdict: (index, verdict) => refuse(index, `returned '${verdict}', but a descriptor cannot drop records`),
    });
  } finally {
    run.end();
  }
  return valuesOf(given, field.format);
}
