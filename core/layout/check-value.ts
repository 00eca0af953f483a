import { type Path, type Place } from '../diagnostics/diagnostic.ts';
import { listed } from '../diagnostics/wording.ts';
import { type WorksheetRow } from '../document/schema.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { subscriptText } from '../language/subscripts.ts';
import { entryOf } from '../letters/names.ts';
import { type Placeholder } from '../letters/placeholders.ts';
import { type Checker } from '../planning/checker.ts';
import { checkOutput } from '../planning/output.ts';
import { type Level, type Output, type PlannedField, type Slot } from '../planning/plan.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { type Entry } from '../planning/scope.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { formatWithReason, TYPE_WORDS } from '../planning/types.ts';
import { rowSlot } from '../planning/worksheet.ts';
import { type Format, isNumeric, kindOf } from '../values/format.ts';
import { isForward, isPaged, type WrittenElement, type WrittenItem } from './elements.ts';

/** What checking an element's items needs. */
export interface ElementContext extends ReportContext {
  readonly element: WrittenElement;
  readonly fields: readonly PlannedField[];
  /** The control breaks, the outermost first. */
  readonly levels: readonly number[];
  readonly carried?: Level;
  readonly isTabular: boolean;
}

/** The records that a function covers. */
export interface Cover {
  readonly level: Level;
  /** Only those up to the one in hand. */
  readonly runs: boolean;
}

export interface PlannedValue {
  readonly slot: Slot;
  readonly output: Output;
  readonly listed?: PlannedField;
  readonly function?: SystemFunction;
  readonly cover?: Cover;
  /** It prints the key of this level's group. */
  readonly key?: number;
  readonly optional: boolean;
}

const COUNT: Format = { type: 'I', bytes: 4 };

/** The same for a field, however its occurrences are picked or flattened. */
export function identityOf(slot: Slot): unknown {
  return slot.source === 'subfield' ? slot.path : 'of' in slot ? identityOf(slot.of) : slot;
}

export function checkLevel(
  { checker, levels }: Pick<ElementContext, 'checker' | 'levels'>,
  level: Level,
  path: Path,
  typed = String(level),
): boolean {
  if (level === 'grand' || levels.includes(level)) return true;
  const choices = levels.length
    ? `Choose ${listed([...levels.map(String), 'grand'], 'or')}.`
    : 'Give a field sort: C1 in the worksheet.';
  checker.error('unknown-level', `There is no control break at level ${typed}. ${choices}`, { path });
  return false;
}

/** The group that each printing of an element stands for. */
export function ownLevel({ element: { kind, level }, spec, levels, carried }: ElementContext): Level | undefined {
  if (kind === 'list') return spec.level === 'summary' ? (levels.at(-1) ?? 'grand') : undefined;
  return isForward(kind) ? carried : level;
}

/** Whether a slot has one value in the whole report. */
function isFixed({ assigned }: Checker, slot: Slot): boolean {
  return slot.source === 'system' || (slot.source === 'user' && slot.input && !assigned.has(slot));
}

/** A table's pages have rows of many records, so they have no first record and no last. */
export function checkPerPage({ checker, isTabular, element }: ElementContext, slot: Slot, place: Place): boolean {
  if (!isTabular || !isPaged(element.kind) || isFixed(checker, slot)) return true;
  const message = `A page of a tabular report has no record of its own, so ${slot.name} has no value here. Inputs, system variables and functions have.`;
  checker.error('bad-item', message, place);
  return false;
}

/** Undefined means that a fault has been reported. */
export function checkFunction(
  context: ElementContext,
  { spec }: WrittenItem,
  name: SystemFunction,
  slot: Slot,
  place: Place,
): Cover | undefined {
  const { checker, element, levels, isTabular } = context;
  if (isPageVariable(slot))
    return checker.error('page-variable', `${slot.name} can be printed, but not totalled.`, place);
  if (/SUM|TOT|AVG/.test(name) && !isNumeric(slot.format) && !checker.isFormless(slot))
    return checker.error(
      'type-mismatch',
      `${name} needs numbers, but ${slot.name} is ${TYPE_WORDS[kindOf(slot.format)]} (${formatWithReason(slot)}).`,
      place,
    );
  const level = spec.level ?? ownLevel(context);
  if (isForward(element.kind)) {
    if (/SUM|TOT|CNT/.test(name)) return { level: name === 'TOT' ? 'grand' : (level ?? 'grand'), runs: true };
    return checker.error('bad-item', `Only SUM, TOT, CNT and NCNT can be carried forward, and not ${name}.`, place);
  }
  if (level !== undefined || (element.kind !== 'list' && element.kind !== 'pageFooter'))
    return { level: level ?? 'grand', runs: false };
  if (name === 'TOT' && !isTabular) return { level: 'grand', runs: true };
  const choices = listed(
    [...levels, 'grand'].map((each) => `level: ${each}`),
    'or',
  );
  return checker.error(
    'missing-key',
    `Say which records this ${name} covers, with ${choices}.${isTabular ? '' : ' TOT is the sum up to here.'}`,
    place,
  );
}

/** Runs a check, and moves what it reports to a place or, without one, drops it. */
function revised<T>({ diagnostics }: Checker, check: () => T, place?: Place): T {
  const before = diagnostics.length;
  const checked = check();
  const reported = diagnostics.splice(before);
  if (place) diagnostics.push(...reported.map((each) => ({ ...each, ...place })));
  return checked;
}

type OwnKeys = Pick<
  WorksheetRow,
  'mask' | 'decimals' | 'sign' | 'printZero' | 'suppressIdentical' | 'occurrences' | 'direction'
>;

/** A field as the worksheet prints it. One occurrence prints as the whole field does. */
function asListed(
  context: ElementContext,
  entry: Entry,
  name: string,
  own: OwnKeys,
  path: Path,
): Pick<PlannedValue, 'slot' | 'output' | 'listed'> | undefined {
  const { checker, rows, fields } = context;
  const [stored, subscripts] = [checker.stored(entry), checker.scope.subscripts({ name })];
  if (!stored) return undefined;
  const fullName = stored.name + (subscripts ? subscriptText(subscripts) : '');
  const namesakes = fields.filter(({ slot }) => identityOf(slot) === identityOf(stored));
  const twins = namesakes.filter(({ slot }) => slot.name === fullName);
  const twin = twins.find(({ output }) => (output.mask ?? '') === own.mask) ?? twins.at(0);
  if (twin && !own.occurrences) return { slot: twin.slot, output: twin.output, listed: twin };

  const whole = rows.find((each) => each.entry === entry && !each.subscripts)?.row;
  const row = { field: name, occurrences: own.occurrences ?? (subscripts ? undefined : whole?.occurrences) };
  const slot = rowSlot(checker, { row, entry, subscripts, path, inherits: !own.occurrences });
  if (!slot) return undefined;
  const heading = whole?.heading && whole.heading + fullName.slice(stored.name.length);
  const inherited = { ...whole, ...row, heading, seq: undefined, direction: subscripts ? undefined : whole?.direction };
  // The worksheet has reported its own faults.
  const output = revised(checker, () => checkOutput(checker, { row: inherited, path }, slot, slot.name));
  return { slot, output, listed: twin ?? namesakes.find((each) => each.slot.name === stored.name) };
}

/** The field of an item or of a placeholder in its text. Undefined means that a fault has been reported. */
export function checkValue(
  context: ElementContext,
  item: WrittenItem,
  source: 'field' | 'heading' | Placeholder,
): PlannedValue | undefined {
  const {
    checker,
    element,
    spec: { level: reportLevel },
  } = context;
  const { spec, path } = item;
  const mark = typeof source === 'string' ? undefined : source;
  const name = typeof source === 'string' ? (spec[source] ?? '') : source.name;
  const place = { path: [...path, mark ? 'text' : (source as string)], span: mark?.nameSpan };
  const entry = mark ? entryOf(checker, mark, place.path) : checker.entry({ name, ...place });
  const { mask, decimals, sign, printZero, suppressIdentical, occurrences, direction } = spec;
  const given: OwnKeys =
    source === 'field'
      ? { mask, decimals, sign, printZero, suppressIdentical, occurrences, direction }
      : { mask: mark?.mask };
  const found =
    entry &&
    revised(
      checker,
      () => asListed(context, entry, name, given, path),
      given.occurrences ? { path: [...path, 'occurrences'] } : place,
    );
  if (!found) return undefined;
  const { slot, listed: twin } = found;
  if (source === 'heading') return { ...found, optional: false };
  if (slot.descriptor === 'phonetic')
    return checker.error(
      'phonetic-descriptor',
      `${slot.name} is a phonetic descriptor, which can be searched but not printed.`,
      place,
    );

  const applied = mark ? mark.function : spec.function;
  const cover = applied && checkFunction(context, item, applied, slot, mark ? place : { path: [...path, 'function'] });
  if (applied ? !cover : !checkPerPage(context, slot, place)) return undefined;
  const isCount = applied?.endsWith('CNT');
  const printed = isCount
    ? { ...slot, format: COUNT, origin: 'declared' as const, mask: undefined }
    : { ...slot, mask: undefined };
  const check = (): Output => checkOutput(checker, { row: { field: name, ...given }, path }, printed, slot.name);
  const own = mark ? revised(checker, check, { ...place, span: mark.maskSpan }) : check();
  const usual = isCount ? { name: found.output.name, heading: found.output.heading, path } : found.output;
  const output: Output = {
    ...usual,
    // An item that gives decimals or leading zeros asks for the number without the worksheet's mask.
    ...((given.mask ?? given.decimals ?? (spec.align === 'zeros' || undefined)) !== undefined && {
      mask: checker.isFormless(slot) && !isCount ? undefined : own.mask,
      path: mark ? place.path : path,
    }),
    ...Object.fromEntries(
      (['decimals', 'sign', 'printZero', 'suppressIdentical'] as const).flatMap((key) =>
        given[key] === undefined ? [] : [[key, given[key]]],
      ),
    ),
    ...(given.direction && { across: given.direction === 'across' }),
  };
  const sort = !applied && twin?.slot === slot && twin.sort?.control ? twin.sort : undefined;
  const isOwn = sort && (sort.level === ownLevel(context) || (element.kind === 'list' && reportLevel === 'summary'));
  const key = isOwn && (sort.breakOn === undefined || given.mask === undefined) ? sort.level : undefined;
  return { slot, output, listed: twin, function: applied, cover, key, optional: Boolean(mark?.optional) };
}
