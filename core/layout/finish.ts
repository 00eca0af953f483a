import { takeValues, type Values } from '../columns/occurrences.ts';
import { type Rows, sequence, vectorOf } from '../columns/vector.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { type Frame } from '../engine/frame.ts';
import { identities } from '../engine/outer-loop.ts';
import { resultField } from '../engine/result-field.ts';
import { type BreakLevel, type Result, type ResultField } from '../engine/result.ts';
import { Tally } from '../engine/tally.ts';
import { type Level, type PlannedField } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { type PlannedItem } from './check-item.ts';
import { type PlannedValue } from './check-value.ts';
import { runWhen, type Total } from './conditions.ts';
import { type DesignElement, type DesignItem, type DesignValue, isValue } from './design.ts';
import { type ElementKind, type WrittenElement } from './elements.ts';
import { type LayoutSpec } from './schema.ts';
import { groupTotals, runningTotals } from './totals.ts';

export interface PlannedElement extends Omit<DesignElement, 'items'> {
  readonly items?: readonly PlannedItem[];
}

export interface LayoutPlan {
  readonly spec: LayoutSpec;
  readonly elements: readonly PlannedElement[];
  readonly carried?: { readonly level: Level; readonly sums: readonly PlannedValue[] };
  readonly fields: readonly PlannedField[];
  readonly nameOf: (field: PlannedField) => string;
}

type Where = Pick<WrittenElement, 'kind' | 'level'>;

/** These print the values of the last record that they stand for, and the others those of the first. */
const AT_END: readonly ElementKind[] = ['footers', 'broughtForward', 'carriedForward', 'pageFooter', 'appendix'];

/** Finds the values of a layout in a list's records. */
class Binder {
  readonly tally = new Tally();
  private readonly plan: LayoutPlan;
  private readonly list: Result;
  private readonly frame: Frame;
  private readonly collation: Collation;

  constructor(plan: LayoutPlan, list: Result, frame: Frame, collation: Collation) {
    this.plan = plan;
    this.list = list;
    this.frame = frame;
    this.collation = collation;
  }

  private level(level: Level): BreakLevel {
    const { levels, grand, count } = this.list;
    const all: BreakLevel = grand ?? { level: 'grand', starts: Int32Array.of(0, count), functions: [] };
    return levels.find((each) => each.level === level) ?? all;
  }

  /** The record of each printing of an element, or -1 if there is none. Undefined if it prints for every record. */
  private records({ kind, level }: Where): Rows | undefined {
    const { summary, levels, count, type } = this.list;
    const isOnce = kind === 'preface' || kind === 'appendix' || type === 'tabular' || !count;
    if (!isOnce && level === undefined && !summary) return undefined;
    const { starts } = this.level(isOnce ? 'grand' : (level ?? levels.at(-1)?.level ?? 'grand'));
    return AT_END.includes(kind) || !count ? starts.subarray(1).map((end) => end - 1) : starts.subarray(0, -1);
  }

  /** Values that a level has one of for each group. */
  private ofGroups(values: Values, { starts }: BreakLevel, where: Where): Values {
    let group = 0;
    const groups = (this.records(where) ?? sequence(this.list.count)).map((record) => {
      while (starts[group + 1] <= record) group++;
      return starts.length > 1 ? group : -1;
    });
    return takeValues(values, groups);
  }

  private values({ slot, function: name, cover }: Total, where: Where, all = this.frame.values(slot)): Values {
    const { frame, collation, list } = this;
    const records = this.records(where);
    if (!name || !cover) return records ? takeValues(all, records) : all;
    const level = this.level(cover.level);
    const { outerLoop, legacy } = list.options;
    const totalling = {
      starts: level.starts,
      identity: outerLoop ? identities(frame, slot) : undefined,
      collation,
      legacy,
    };
    const totals = (cover.runs ? runningTotals : groupTotals)(name, all, totalling);
    if (
      totals.format.type === 'F' &&
      (totals.vector.values as Float64Array).some((value) => Math.abs(value) === Infinity)
    )
      throw fault('out-of-range', `The ${name} of ${slot.name} is too large for a float.`, {
        path: [...list.path, 'layout'],
      });
    return !cover.runs ? this.ofGroups(totals, level, where) : records ? takeValues(totals, records) : totals;
  }

  value(planned: PlannedValue, where: Where): DesignValue {
    const { frame, plan, list } = this;
    const { slot, output, listed, key, cover, optional } = planned;
    const field = resultField({ slot, output, functions: new Map() }, frame);
    // A subfield can fail on its data, and must do so before any output starts.
    if (slot.source === 'subfield') frame.vector(slot);
    const isConstant =
      !cover &&
      !slot.dimensions &&
      frame.constants.has(slot) &&
      !frame.isCalculated(slot) &&
      (slot.source === 'system' || (slot.source === 'user' && slot.input));
    const control = key === undefined ? undefined : this.level(key).control;
    const find = (): Values => {
      if (control) return this.ofGroups(control, this.level(key ?? 'grand'), where);
      if (!isConstant) return this.values(planned, where, field.values());
      return { format: slot.format, vector: vectorOf([frame.constants.get(slot) ?? null], slot.format) };
    };
    let known: Values | undefined;
    return {
      field,
      listed: listed && list.editable[plan.fields.indexOf(listed)],
      function: planned.function,
      level: key ?? (cover?.runs ? undefined : cover?.level),
      key: control && { breakOn: control.breakOn },
      isConstant: isConstant && !control,
      optional,
      values: () => (known ??= find()),
    };
  }

  item({ conditions, pieces, headed, ...item }: PlannedItem, where: Where): DesignItem {
    const { frame, tally, collation, list } = this;
    const holds = conditions.map((condition) => {
      const records = this.records(where);
      const setting = { tally, collation, dates: list.options.dates, maxRecords: Infinity, place: { path: item.path } };
      return runWhen(condition, { ...setting, frame: records ? frame.take(records) : frame }, (total) =>
        this.values(total, where),
      );
    });
    return {
      ...item,
      holds,
      pieces: pieces.map((piece) => (isValue(piece) ? this.value(piece, where) : piece)),
      headed: headed && this.value(headed, where),
    };
  }
}

/** `list` is the result as it was before its report type finished it. */
export function withDesign(plan: LayoutPlan, result: Result, list: Result, frame: Frame, collation: Collation): Result {
  const binder = new Binder(plan, list, frame, collation);
  const elements = plan.elements.map((element) => ({
    ...element,
    items: element.items?.map((item) => binder.item(item, element)),
  }));
  const carried = plan.carried && {
    ...plan.carried,
    sums: plan.carried.sums.map((sum) => binder.value(sum, { kind: 'carriedForward' })),
  };
  const nameOf = ({ name }: ResultField): string => {
    const planned = plan.fields.find(({ output }) => output.name === name);
    return planned ? plan.nameOf(planned) : name;
  };
  return {
    ...result,
    design: { spec: plan.spec, elements, carried, nameOf },
    warnings: [...result.warnings, ...binder.tally.warnings()],
  };
}
