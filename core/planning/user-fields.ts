import { type Path } from '../diagnostics/diagnostic.ts';
import { grouped, quoted } from '../diagnostics/wording.ts';
import { type WorksheetRow } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { type Format, formatName, kindOf } from '../values/format.ts';
import { characterLength } from '../values/subfield.ts';
import { readValue, type Value } from '../values/value.ts';
import { type Checker } from './checker.ts';
import { withLegacyZeros } from './legacy.ts';
import { type Slot } from './plan.ts';
import { type Entry } from './scope.ts';
import { isPageVariable } from './system-variables.ts';
import { timeLosses } from './time-losses.ts';

interface Definition {
  readonly row: WorksheetRow;
  readonly format: Format;
  readonly path: Path;
}

function startingValue(format: Format): Value {
  const kind = kindOf(format);
  return kind === 'exact' ? 0n : kind === 'float' ? 0 : null;
}

/** Every record holds them all, so they are fewer than a file's field may have. */
const MAX_USER_OCCURRENCES = 10_000;

function sizesOf(checker: Checker, { row, path }: Definition): number[] | undefined {
  const sizes = row.occurrences?.map(({ first, last }) => (first === 1 && last) || 0);
  const total = sizes?.reduce((product, size) => product * size, 1) ?? 1;
  if (!sizes || (total && total <= MAX_USER_OCCURRENCES && sizes.length <= 2 && !row.input)) return sizes;
  const message = row.input
    ? 'An input field has one value, so it cannot have occurrences.'
    : `The occurrences of a user field are how many it has, such as 12 or "4,3", and ${grouped(MAX_USER_OCCURRENCES)} in all at most.`;
  checker.error('bad-value', message, { path: [...path, 'occurrences'] });
  return sizes.map(() => Infinity);
}

function userSlot(checker: Checker, definition: Definition): Slot | undefined {
  const { row, format, path } = definition;
  const { field: name, input = false, carry = Boolean(checker.options.legacy) && !input } = row;
  if (row.offset !== undefined)
    checker.error('bad-value', 'offset needs of: the field to cut from.', { path: [...path, 'offset', KEY_OF] });
  let initial: Value | undefined = input ? undefined : startingValue(format);
  if (row.default !== undefined) {
    const reading = readValue(row.default, format, checker.options.dates);
    const [subject, place] = [`The default of ${name}, ${quoted(row.default)},`, { path: [...path, 'default'] }];
    if ('problem' in reading) checker.error('bad-value', `${subject} ${reading.problem}.`, place);
    else initial = reading.value;
    checker.diagnostics.push(...timeLosses(reading, subject, place));
  }
  const sizes = sizesOf(checker, definition);
  return {
    source: 'user',
    name,
    format,
    origin: 'declared',
    path,
    input,
    carry,
    initial,
    sizes,
    dimensions: sizes?.length,
  };
}

function subfieldSlot(checker: Checker, { row, format, path }: Definition, of: Slot): Slot | undefined {
  const { field: name, offset = 0 } = row;
  const place = { path: [...path, 'of'] };
  for (const key of ['input', 'carry', 'default'] as const) {
    if (row[key])
      checker.error('bad-value', `A subfield takes its value from ${of.name}, so it cannot have ${key}.`, {
        path: [...path, key, KEY_OF],
      });
  }
  if (of.source === 'pick' && of.dimensions)
    return checker.error(
      'bad-value',
      `A subfield is cut from one occurrence or from all of them, so write ${of.of.name} alone.`,
      place,
    );
  if (of.format.type === 'F' || isPageVariable(of))
    return checker.error('type-mismatch', `${of.name} has no fixed characters to cut from.`, place);
  const available = characterLength(of.format);
  if (of.origin === 'declared' && available !== undefined && offset >= available) {
    const message = `${of.name} (${formatName(of.format)}) has only ${available} characters, so offset ${offset} is past its end.`;
    return checker.error('bad-value', message, { path: [...path, 'offset'] });
  }
  return {
    source: 'subfield',
    name,
    format,
    origin: 'declared',
    path,
    of,
    offset,
    dimensions: of.dimensions,
    groups: of.groups,
  };
}

/** Gives each worksheet row with `define` its slot. */
export function defineUserFields(checker: Checker, rows: readonly WorksheetRow[], worksheetPath: Path): void {
  const entries = checker.scope.entries.filter((entry) => entry.file === undefined);
  const pending = new Map<Entry, Definition>();
  rows.forEach((row, i) => {
    const path = [...worksheetPath, i];
    if (!row.define) {
      const key = (['of', 'offset', 'input', 'default', 'carry'] as const).find(
        (each) => row[each] !== undefined && row[each] !== false,
      );
      if (key)
        checker.error('missing-key', `${key} is for user fields: give ${row.field} a format with define.`, {
          path: [...path, key, KEY_OF],
        });
      return;
    }
    const entry = entries[pending.size];
    pending.set(entry, { row, format: row.define, path });
    const [first] = checker.scope.namesakes(row.field);
    if (first === entry) return;
    const message =
      first.file === undefined
        ? `${row.field} is defined twice.`
        : `${checker.scope.qualified(first)} already has this name. Name the user field differently or, to change that field's format, declare it under the file's fields.`;
    checker.error('duplicate-name', message, { path: [...path, 'field'] });
  });

  const underway = new Set<Entry>();
  const define = (entry: Entry | undefined): Slot | undefined => {
    const definition = entry && pending.get(entry);
    if (!entry || !definition) return checker.stored(entry);
    const place = { path: [...definition.path, 'of'] };
    if (underway.has(entry)) return checker.error('cycle', `${entry.name} is a subfield of itself.`, place);
    if (underway.size > 100)
      return checker.error('limit', 'Subfields nest deeper than the limit of 100 levels.', place);
    underway.add(entry);
    const { of } = definition.row;
    const mention = { name: of ?? '', ...place };
    const whole = of === undefined ? undefined : checker.entry(mention);
    const parent = define(whole) && checker.slotOf(whole, checker.scope.subscripts(mention), place);
    const own = of === undefined ? userSlot(checker, definition) : parent && subfieldSlot(checker, definition, parent);
    const slot = own && withLegacyZeros(own, checker.options);
    underway.delete(entry);
    pending.delete(entry);
    if (slot) checker.slots.set(entry, slot);
    return slot;
  };
  for (const entry of entries) define(entry);
}
