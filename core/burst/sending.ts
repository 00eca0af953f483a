import { takeValues } from '../columns/occurrences.ts';
import { type Rows, sequence, vectorOf } from '../columns/vector.ts';
import { fault, type Place } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { identities } from '../engine/outer-loop.ts';
import { resultField } from '../engine/result-field.ts';
import { type Result } from '../engine/result.ts';
import { groupsThatVary } from '../engine/varying.ts';
import { groupTotals } from '../layout/totals.ts';
import { type LetterValues } from '../letters/result.ts';
import { type TabularKeys } from '../tabular/result.ts';
import { withoutCriteria } from './disclosure.ts';
import { type BurstPlan, type DestinationPlan, keyOn, type PlannedPlaceholder } from './plan.ts';
import { keyValues, type Records, type Shares, sharesOf } from './shares.ts';

/** The name and the place of each document stay in memory until the archive ends. */
const MAX_DOCUMENTS = 1_000_000;

/** What fills a placeholder, with one value a document. */
export interface Filling extends LetterValues, Place {
  /** The documents whose records differ in the field. Each has its first record's value. */
  readonly varying: readonly number[];
  /** It tells the documents apart, so it varies at most in the part that does not. */
  readonly isKey: boolean;
}

export type FilledText = readonly (string | Filling)[];

/** A result's records, shared out among documents. */
export interface Documents {
  /** Where each one's records start among those of all, then their number. */
  readonly starts: Rows;
  /** The outermost first, with one value a document. */
  readonly keys: readonly TabularKeys[];
  fill(text: readonly (string | PlannedPlaceholder)[]): FilledText;
  /** The report of one document's records alone. */
  resultOf(document: number): Result;
}

/** What the keys `burst` and `destination` make of a result. Nothing is worked out until it is asked for. */
export interface Sending {
  readonly burst?: BurstPlan & { documents(): Documents };
  readonly destination?: DestinationPlan & { /** The report as one. */ whole(): Documents };
}

function documentsOf(records: Records, { order, starts, keys: axes }: Shares): Documents {
  const { result, collation } = records;
  const frame = order ? records.frame.take(order) : records.frame;
  const firsts = starts.subarray(0, -1).map((start) => (frame.length ? start : -1));
  const keys = axes.map((key) => keyValues(key, frame, firsts));

  const filling = (placeholder: PlannedPlaceholder): Filling => {
    const { slot, output, function: name, optional, hasMask, path, span } = placeholder;
    const field = resultField({ slot, output, functions: new Map() }, frame);
    const key = keys[keyOn(axes, slot)] as TabularKeys | undefined;
    const common = { field, optional, path, span, varying: [], isKey: key !== undefined };
    if (name) {
      const { outerLoop, legacy } = result.options;
      const identity = outerLoop ? identities(frame, slot) : undefined;
      const { format, vector } = groupTotals(name, field.values(), { starts, identity, collation, legacy });
      // A count takes no mask from its field, but it does take its own.
      if (name.endsWith('CNT') && hasMask) return { ...common, format, vector, field: { ...field, format } };
      return { ...common, format, vector, role: name };
    }
    if (key?.role && !hasMask) return { ...common, format: key.format, vector: key.vector, role: key.role };
    // An input or a system variable has its value even where there is no record.
    if (!frame.length && frame.constants.has(slot) && !slot.dimensions)
      return { ...common, format: slot.format, vector: vectorOf([frame.constants.get(slot) ?? null], slot.format) };
    return { ...common, ...takeValues(field.values(), firsts), varying: groupsThatVary(field, starts) };
  };
  return {
    starts,
    keys,
    fill: (text) => text.map((part) => (typeof part === 'string' ? part : filling(part))),
    resultOf(document) {
      const [from, to] = [starts[document], starts[document + 1]];
      return result.only(order?.subarray(from, to) ?? sequence(to - from).map((at) => from + at));
    },
  };
}

function burstOf(plan: BurstPlan, records: Records): Documents {
  const { transaction, path, changed } = records.result;
  const place = { path: [...path, 'burst'] };
  if (changed) throw fault('bad-change', 'A report whose records were edited cannot be burst.', place);
  const shares = sharesOf(plan, records);
  const count = shares.starts.length - 1;
  if (count <= MAX_DOCUMENTS) {
    const documents = documentsOf(records, shares);
    return { ...documents, resultOf: (document) => withoutCriteria(documents.resultOf(document)) };
  }
  const message = `${transaction} would make ${grouped(count)} documents, more than the limit of ${grouped(MAX_DOCUMENTS)}. Select fewer records.`;
  throw fault('limit', message, place);
}

export function sendingOf(records: Records, burst?: BurstPlan, destination?: DestinationPlan): Sending {
  const all = { starts: Int32Array.of(0, records.frame.length), keys: [] };
  return {
    burst: burst && { ...burst, documents: () => burstOf(burst, records) },
    destination: destination && { ...destination, whole: () => documentsOf(records, all) },
  };
}
