import { html, nothing, type TemplateResult } from 'lit';
import { isNumeric, kindOf } from '../../core/index.ts';
import { checkbox, type Choice, select, textInput } from '../controls/form.ts';
import { isTrue, type Keys } from '../document/draft.ts';
import { type Edit, set } from '../document/edits.ts';
import { type Fields, type KnownField } from '../document/fields.ts';
import { type Session } from '../session/session.ts';
import { type DraftAxis, type DraftTable } from './draft-table.ts';
import { firstGrouping, firstRanges, roundStep } from './first-guesses.ts';

export interface TableEditor {
  readonly session: Session;
  readonly fields: Fields;
  readonly table: DraftTable;
}

const UNGROUPED: Keys = { chars: undefined, increment: undefined, from: undefined, breakOn: undefined };
const PERIODS = ['year', 'quarter', 'month', 'week', 'day'].map((period): Choice => [period, `By ${period}`]);

/** A repeating field is also offered by its first occurrence. */
export function fieldNames(fields: Fields): string[] {
  return fields.distinct.flatMap(({ written, dimensions }) =>
    dimensions ? [written, `${written}(${Array(dimensions).fill(1).join()})`] : written,
  );
}

/** A name may be typed in any spelling, but its subscripts must stay in view. */
export function fieldSelect(
  fields: Fields,
  label: string,
  typed: string | undefined,
  pick: (name: string) => void,
  more: readonly Choice[] = [],
): TemplateResult {
  const current = typed === undefined || typed.endsWith(')') ? typed : (fields.find(typed)?.written ?? typed);
  return select(label, current, [...more, ...fieldNames(fields).map((name): Choice => [name, name])], pick);
}

function groupingChoices({ format }: Partial<KnownField>, isAcross: boolean): Choice[] {
  const kind = format && kindOf(format);
  return [
    ['', 'Each value'],
    ...(kind === 'date' || kind === 'time' ? PERIODS : []),
    ...(format && isNumeric(format) ? [['increment', 'In steps of'] as const] : []),
    ...(kind === 'date' ? [['increment', 'In steps of days'] as const] : []),
    ...(kind === 'text' || kind === 'exact'
      ? [['chars', kind === 'text' ? 'First characters' : 'First digits'] as const]
      : []),
    ...(isAcross ? [['ranges', 'In ranges'] as const] : []),
  ];
}

/** Sets some of an axis's keys, and leaves the comments on the others alone. */
function axisEdits({ path, keys, bare }: DraftAxis, changes: Keys): Edit[] {
  if (bare) return [set(path, { ...keys, ...changes })];
  return Object.entries(changes).flatMap(([key, value]) => (value === keys[key] ? [] : set([...path, key], value)));
}

/** A field of the rows or the columns, and how its values are grouped. `name` starts the labels of its controls. */
export function axisRow(
  { session, fields, table }: TableEditor,
  axis: DraftAxis,
  name: string,
  tools?: unknown,
): TemplateResult {
  const isAcross = axis === table.across;
  const hasRanges = isAcross && table.ranges.length > 0;
  const written = axis.keys.field ?? (isAcross ? table.analyze : undefined);
  const field = written === undefined ? undefined : fields.find(written);
  const { chars, increment, from, breakOn, descending } = axis.keys;
  const mode = hasRanges
    ? 'ranges'
    : chars !== undefined
      ? 'chars'
      : increment !== undefined
        ? 'increment'
        : (breakOn?.toLowerCase() ?? '');
  const change = (changes: Keys, more: readonly Edit[] = [], typing?: string): void =>
    session.edit('the table', [...axisEdits(axis, { field: written, ...changes }), ...more], { typing });
  const ranges = (value?: string[][]): Edit[] =>
    isAcross && (value ?? hasRanges) ? [set([...table.path, 'ranges'], value)] : [];
  const pick = (value: string): void =>
    change({ ...UNGROUPED, field: value, ...firstGrouping(fields.find(value), isAcross) }, ranges());
  const group = (value: string): void => {
    const steps = {
      increment: String(field ? roundStep(field, 8) : 10),
      from: field?.format?.type === 'D' ? undefined : '0',
    };
    const own: Keys = { '': {}, ranges: { descending: undefined }, chars: { chars: '1' }, increment: steps }[value] ?? {
      breakOn: value,
    };
    change({ ...UNGROUPED, ...own }, ranges(value === 'ranges' ? firstRanges(field) : undefined));
  };
  // An emptied size stays a key, or its input would vanish in the middle of typing.
  const input = (key: string, label: string, value?: string, placeholder?: string): TemplateResult =>
    textInput(
      `${name}: ${label}`,
      value,
      (typed) => change({ [key]: typed.trim() || (placeholder ? undefined : '') }, [], [...axis.path, key].join()),
      { numeric: key !== 'from', placeholder },
    );
  return html`<div class="axis" role="group" aria-label=${name}>
    ${fieldSelect(fields, name, written, pick)}
    <div class="grouping">
      ${written === undefined ? nothing : select(`${name}: grouping`, mode, groupingChoices(field ?? {}, isAcross), group)}
      ${mode === 'chars' ? input('chars', 'characters', chars) : nothing}
      ${mode === 'increment' ? html`${input('increment', 'step', increment)}<span class="from">from ${input('from', 'a step starts at', from, 'lowest')}</span>` : nothing}
      ${hasRanges && field?.format?.type === 'A' ? html`<span class="from">by the first ${input('chars', 'characters', chars, 'all')} characters</span>` : nothing}
      ${written === undefined || hasRanges ? nothing : checkbox('Descending', isTrue(descending), (on) => change({ descending: on ? 'true' : undefined }))}
    </div>
    <span class="axis-tools">${tools}</span>
  </div>`;
}
