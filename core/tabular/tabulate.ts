import { type Values } from '../columns/occurrences.ts';
import { doubles, type Rows, sequence, take, takeIntegers, valueAt, vectorOf } from '../columns/vector.ts';
import { type Diagnostic, fault, warning } from '../diagnostics/diagnostic.ts';
import { counted, grouped, quoted } from '../diagnostics/wording.ts';
import { type Frame } from '../engine/frame.ts';
import { identities } from '../engine/outer-loop.ts';
import { type Ranks, ranksOf, reversed } from '../engine/ranks.ts';
import { fitted, type FunctionValues, parentGroups, type Result, type ResultField } from '../engine/result.ts';
import { type Level } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { isNumeric, kindOf } from '../values/format.ts';
import { valueText } from '../values/value.ts';
import { axisValues, rangeRanks, withEnds } from './axis-values.ts';
import { countedItems, itemIdentities } from './counted-items.ts';
import { type FigurePlaces, Figures } from './figures.ts';
import { firstsOf, groupsOf, oneRank, paired, takeRanks } from './grouping.ts';
import { type Axis, MAX_TABULAR_COLUMNS, type TabularPlan } from './plan.ts';
import { type TabularKeys, type TabularLevel, type TabularResult } from './result.ts';

/** An axis with what each record is grouped by. */
interface Grouped extends Values {
  readonly axis: Axis;
  readonly field: ResultField;
}

function keysAt({ axis, field, format, vector }: Grouped, records: Rows): TabularKeys {
  const keys = { format, vector: take(vector, records) };
  // A mask that rounds would make the end of one step look like the start of the next.
  const role = (axis.breakOn ?? axis.steps) ? 'part' : undefined;
  return { field, breakOn: axis.breakOn, role, ...(axis.steps ? withEnds(keys, axis.steps) : keys) };
}

function tooManyColumns({ across, analyze }: TabularPlan, count: number): Error {
  const { name, format } = across.slot;
  const grouping = across.steps
    ? 'a larger increment'
    : isNumeric(format)
      ? 'an increment'
      : kindOf(format) === 'text'
        ? 'chars'
        : 'breakOn: month or year';
  const why =
    analyze && across.path.at(-1) === 'analyze' ? 'Without across, the analyze field makes the columns. ' : '';
  const message = `${why}${name} would make ${grouped(count)} columns, but a table has at most ${MAX_TABULAR_COLUMNS}. Give ranges, group it with ${grouping}, select fewer records, or make it a control field and put another across.`;
  return fault('too-many-columns', message, { path: across.path });
}

function outsideWarning({ path, across }: TabularPlan, frame: Frame, first: number, count: number): Diagnostic {
  const { name, format } = across.slot;
  const value = valueAt(frame.vector(across.slot), first, format);
  const text = value === null ? 'empty' : format.type === 'A' ? quoted(String(value)) : valueText(value, format);
  const advice =
    value === null
      ? `To leave such records out, select ${name} NE EMPTY.`
      : format.type === 'A' && !across.breakOn
        ? 'Add a range, or give across chars to compare only the first characters.'
        : 'Widen a range or add one; "*" is an open end.';
  const message = `${counted(count, 'record')} ${count > 1 ? 'are in no range, and so in no figure; the first is' : 'is in no range, and so in no figure:'} ${frame.recordName(first)}, whose ${name} is ${text}. ${advice}`;
  return warning('outside-ranges', message, { path: [...path, 'ranges'] });
}

/** Stands in for the analyze field where records are counted. */
function recordsField({ path }: TabularPlan, length: number): ResultField {
  const values: Values = { format: { type: 'I', bytes: 4 }, vector: doubles(new Float64Array(length).fill(1)) };
  return { name: 'RECORDS', heading: 'Records', format: values.format, path, values: () => values };
}

function tableOfCells({
  levels,
  grand,
  across,
}: Pick<TabularResult, 'levels' | 'grand' | 'across'>): ReturnType<TabularResult['table']> {
  const { columns, functions } = (levels.at(-1) ?? grand).cells;
  const cells = { ...grand, starts: sequence(columns.length + 1) };
  const keys = [
    ...levels.flatMap((level) => (level.control ? { ...level.control, rows: parentGroups(cells, level) } : [])),
    { ...across, rows: columns },
  ];
  return {
    length: columns.length,
    columns: [
      ...keys.map(({ field, format, vector, role, rows }) => ({
        name: field.name,
        field,
        format,
        vector: take(vector, rows),
        role,
      })),
      ...functions.map(({ name, ...rest }) => ({ ...rest, name: `${rest.field.name}-${name}`, role: name })),
    ],
  };
}

/** Makes the table from the records, which need not be in any order. `result.fields` are the plan's, in order. */
export function tabulate(plan: TabularPlan, result: Result, frame: Frame, collation: Collation): Result {
  const { ranges } = plan;
  const axes = [...plan.controls, plan.across].map((axis, i): Grouped => {
    const field = result.fields[i];
    return { axis, field, ...axisValues(axis, field.values()) };
  });
  const [controls, across] = [axes.slice(0, -1), axes[axes.length - 1]];
  const field = plan.analyze ? result.fields[axes.length] : recordsField(plan, frame.length);

  const inRanges = ranges && rangeRanks(across, ranges, collation);

  const values = field.values();
  const covered = countedItems(values, frame.length, plan.includeZeros, inRanges?.values);
  const { items, records, leftOut } = covered;
  const isAll = records === items && records.length === frame.length;
  const ofItems = (ranks: Ranks): Ranks => (isAll ? ranks : takeRanks(ranks, records));
  const ranksAlong = ({ axis, vector, format }: Grouped): Ranks => {
    const ranks = ranksOf(vector, format, collation);
    return ofItems(axis.descending ? reversed(ranks) : ranks);
  };

  const rowRanks: Ranks[] = [oneRank(items.length)];
  const columnRanks = inRanges ? ofItems(inRanges) : paired(rowRanks[0], ranksAlong(across));
  if (!ranges && columnRanks.size > MAX_TABULAR_COLUMNS) throw tooManyColumns(plan, columnRanks.size);
  for (const control of controls) rowRanks.push(paired(rowRanks[rowRanks.length - 1], ranksAlong(control)));
  const cellOf = paired(rowRanks[controls.length], columnRanks);
  const cells = groupsOf(cellOf);

  // From here on, the work is on the filled cells, of which the first item stands for each.
  const firsts = firstsOf(cells);
  const [cellRecords, cellColumns] = [takeIntegers(records, firsts, -1), takeRanks(columnRanks, firsts)];
  const { outerLoop, legacy } = result.options;
  const primaries = outerLoop && plan.analyze ? identities(frame, plan.analyze.slot) : undefined;
  const figures = new Figures(
    {
      values: { format: values.format, vector: values.vector },
      positions: isAll ? undefined : items,
      cellOf,
      cells,
      identities: primaries && itemIdentities(values, covered, primaries),
    },
    collation,
    legacy,
  );
  const functionsOf = (places: FigurePlaces): FunctionValues[] =>
    plan.functions.map((name) => {
      const own = figures.of(name, places);
      if (
        own.format.type === 'F' &&
        /SUM|TOT/.test(name) &&
        !(own.vector.values as Float64Array).every(Number.isFinite)
      )
        throw fault('out-of-range', `The ${name} of ${field.name} is too large for a float.`, { path: field.path });
      return { ...own, field, name };
    });
  const levelAt = (depth: number, level: Level): TabularLevel => {
    const ranks = takeRanks(rowRanks[depth], firsts);
    const groups = groupsOf(ranks);
    const byColumn = depth < controls.length ? paired(ranks, cellColumns) : undefined;
    const own = byColumn ? firstsOf(groupsOf(byColumn)) : groups.order;
    const columns = own.map((cell) => cellColumns.values[cell] - (ranges ? 1 : 0));
    return {
      level,
      starts: groups.starts,
      control: depth ? keysAt(controls[depth - 1], takeIntegers(cellRecords, firstsOf(groups), -1)) : undefined,
      functions: functionsOf({ groupOf: ranks }),
      cells: {
        starts: groupsOf(takeRanks(ranks, own)).starts,
        columns,
        functions: functionsOf({ groupOf: byColumn, columns }),
      },
    };
  };

  const labels = ranges?.map(({ label }) => label);
  const shape = {
    levels: controls.map((_, i) => levelAt(i + 1, i + 1)),
    grand: levelAt(0, 'grand'),
    across: labels
      ? {
          field: across.field,
          ...fitted({ format: { type: 'A', length: 1 }, vector: vectorOf(labels, { type: 'A' }) }),
          role: 'part' as const,
        }
      : keysAt(across, takeIntegers(cellRecords, firstsOf(groupsOf(cellColumns)), -1)),
  };
  const tabular: TabularResult = {
    ...shape,
    headings: ranges?.map(({ heading }) => heading),
    analyze: plan.analyze && field,
    leftOut,
    table: () => tableOfCells(shape),
    recordsOf(wanted) {
      const isBehind = new Uint8Array(frame.length);
      for (const cell of wanted)
        for (let at = cells.starts[cell]; at < cells.starts[cell + 1]; at++) isBehind[records[cells.order[at]]] = 1;
      return sequence(frame.length).filter((record) => isBehind[record]);
    },
  };
  const { outside } = leftOut;
  const warnings = inRanges && outside ? [outsideWarning(plan, frame, inRanges.values.indexOf(0), outside)] : [];
  return { ...result, summary: true, tabular, warnings: [...result.warnings, ...warnings] };
}
