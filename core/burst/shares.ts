import { takeValues } from '../columns/occurrences.ts';
import { type Rows, sequence } from '../columns/vector.ts';
import { type Frame } from '../engine/frame.ts';
import { ranksOf, reversed } from '../engine/ranks.ts';
import { resultField } from '../engine/result-field.ts';
import { type Result } from '../engine/result.ts';
import { axisValues, withEnds } from '../tabular/axis-values.ts';
import { groupsOf, oneRank, paired } from '../tabular/grouping.ts';
import { type Axis } from '../tabular/plan.ts';
import { type TabularKeys } from '../tabular/result.ts';
import { type Collation } from '../values/collation.ts';
import { type BurstPlan } from './plan.ts';

/** A result, and the records that it was made from. */
export interface Records {
  readonly result: Result;
  readonly frame: Frame;
  readonly collation: Collation;
}

/** Which records each document gets. */
export interface Shares {
  /** The records' positions, document after document, if they do not stand so already. */
  readonly order?: Rows;
  /** Each document's first, then the number of records. */
  readonly starts: Rows;
  /** The fields that tell the documents apart. */
  readonly keys: readonly Axis[];
}

function byValues(keys: readonly Axis[], { frame, collation }: Records): Shares {
  const ranks = keys.reduce((outer, key) => {
    const { vector, format } = axisValues(key, frame.values(key.slot));
    const own = ranksOf(vector, format, collation);
    return paired(outer, key.descending ? reversed(own) : own);
  }, oneRank(frame.length));
  return { ...groupsOf(ranks), keys };
}

export function sharesOf({ per, keys }: BurstPlan, records: Records): Shares {
  const { count, levels, letter } = records.result;
  if (!count) return { starts: Int32Array.of(0), keys };
  if (per === 'values') return byValues(keys, records);
  if (per === 'level') return { starts: levels[keys.length - 1].starts, keys };
  if (per === 'record' || !letter) return { starts: sequence(count + 1), keys };
  return {
    starts: letter.letters.starts,
    keys: keys.filter(({ sort }) => Number(sort?.level) <= Number(letter.level)),
  };
}

/** A key's value in each of some records. */
export function keyValues(key: Axis, frame: Frame, records: Rows): TabularKeys {
  const field = resultField(key, frame);
  const values = axisValues(key, takeValues(field.values(), records));
  const role = (key.breakOn ?? key.steps) ? 'part' : undefined;
  return { field, breakOn: key.breakOn, role, ...(key.steps ? withEnds(values, key.steps) : values) };
}
