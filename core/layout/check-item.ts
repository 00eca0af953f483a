import { type Catalog } from '../columns/catalog.ts';
import { FanfoldError, type Place } from '../diagnostics/diagnostic.ts';
import { KEY_OF } from '../document/source.ts';
import { type Placeholder } from '../letters/placeholders.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { formatName, isNumeric } from '../values/format.ts';
import { checkLevel, checkValue, type ElementContext, ownLevel, type PlannedValue } from './check-value.ts';
import { checkWhen, type PlannedCondition } from './conditions.ts';
import { type DesignItem, isValue, type Piece } from './design.ts';
import { type WrittenItem } from './elements.ts';
import { type Logo, readLogo } from './logo.ts';
import { type ItemSpec } from './schema.ts';
import { readText, variableOf } from './texts.ts';

export interface PlannedItem extends Omit<DesignItem<PlannedValue>, 'holds'> {
  readonly conditions: readonly PlannedCondition[];
}

const SORTS = ['text', 'field', 'heading', 'rule', 'logo'] as const;
type Sort = (typeof SORTS)[number];

const WORDS: readonly Sort[] = ['text', 'field', 'heading'];
/** The keys that suit only some items. */
// prettier-ignore
const SUITS: Partial<Record<keyof ItemSpec, readonly Sort[]>> = {
  function: ['field'], mask: ['field'], decimals: ['field'], printZero: ['field'], sign: ['field'],
  occurrences: ['field'], direction: ['field'], spacing: ['field'], height: ['logo'],
  suppressIdentical: ['text', 'field'], optional: ['text', 'field'], dynamic: ['text', 'field'],
  wrap: WORDS, style: WORDS, bold: WORDS, italic: WORDS, underline: WORDS, reverse: WORDS, blink: WORDS,
  align: [...WORDS, 'logo'], color: [...WORDS, 'rule'],
};

/** Why each key that does not suit what an item prints does not. */
function misfits(
  { checker, element }: ElementContext,
  { spec, pieces }: PlannedItem,
  sort: Sort,
): [keyof ItemSpec, string][] {
  const found = Object.entries(SUITS).flatMap(([key, sorts]): [keyof ItemSpec, string][] => {
    if (spec[key as keyof ItemSpec] === undefined || sorts.includes(sort)) return [];
    const hint =
      sort !== 'text'
        ? ''
        : key === 'mask'
          ? ' In a text, write {FIELD:mask}.'
          : key === 'function'
            ? ' In a text, write {SUM(FIELD)}.'
            : '';
    return [[key as keyof ItemSpec, `${key} does not apply to a ${sort}.${hint}`]];
  });
  const values = pieces.filter(isValue);
  const value = sort === 'field' ? values.at(0) : undefined;
  const unless = (key: keyof ItemSpec, suits: unknown, why: string): void => {
    if (spec[key] !== undefined && !suits && !found.some(([each]) => each === key)) found.push([key, why]);
  };
  const isOpen = value && checker.isFormless(value.slot);
  const isNumber = value && (isNumeric(value.slot.format) || value.function?.endsWith('CNT'));
  const what = value ? `${value.slot.name} is ${formatName(value.slot.format)}` : `this is a ${sort}`;
  unless('align', spec.align !== 'zeros' || isNumber || isOpen, `Leading zeros are for numbers, but ${what}.`);
  unless(
    'align',
    spec.align !== 'zeros' || !spec.mask,
    'With a mask, write its 9s for the leading zeros, and leave align out.',
  );
  for (const key of ['direction', 'spacing'] as const)
    unless(
      key,
      (value?.slot.dimensions && !value.function) || isOpen,
      `${key} is for the occurrences of a repeating field, but this prints one value.`,
    );
  for (const key of ['function', 'mask', 'decimals', 'printZero', 'sign', 'occurrences'] as const)
    unless(key, value, `${key} does not apply to ${spec.field}.`);
  unless(
    'dynamic',
    !value || isOpen || (value.slot.format.type === 'A' && !isNumber),
    `dynamic is for texts, but ${what}.`,
  );
  unless(
    'dynamic',
    !values.some(({ slot }) => isPageVariable(slot)),
    "dynamic does not apply to a text with a page's number.",
  );
  unless(
    'dynamic',
    spec.dynamic?.every(({ from }) => from),
    'Each rule under dynamic needs a mark in from.',
  );
  unless(
    'level',
    values.some((each) => each.function) || spec.when,
    'level says which records a function covers, but this item has none.',
  );
  unless(
    'suppressIdentical',
    ['list', 'headers', 'footers'].includes(element.kind),
    "suppressIdentical is for the list and for groups' headers and footers.",
  );
  return found;
}

function checkPiece(
  context: ElementContext,
  item: WrittenItem,
  source: 'field' | Placeholder,
): Piece<PlannedValue> | undefined {
  const { checker } = context;
  const variable = variableOf(source === 'field' ? (item.spec.field ?? '') : source.name);
  if (!variable) return checkValue(context, item, source);
  const place: Place =
    source === 'field' ? { path: [...item.path, 'field'] } : { path: [...item.path, 'text'], span: source.span };
  if (source !== 'field' && (source.mask ?? source.function))
    return checker.error('bad-placeholder', `${variable} takes neither a mask nor a function.`, place);
  if (variable === '*BREAK' && typeof ownLevel(context) !== 'number')
    return checker.error('bad-item', "*BREAK names a group, so it belongs in a group's header or footer.", place);
  return { variable };
}

function checkPieces(context: ElementContext, item: WrittenItem): (Piece<PlannedValue> | undefined)[] {
  const { spec, path } = item;
  if (spec.field !== undefined) return [checkPiece(context, item, 'field')];
  return readText(spec.text ?? '').map((part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'field') return checkPiece(context, item, part);
    return context.checker.error('bad-placeholder', part.message, { path: [...path, 'text'], span: part.span });
  });
}

/** Each picture is read once, however many items show it. */
export type Logos = (source: string) => Promise<Logo>;

export function logosOf(catalog: Catalog): Logos {
  const known = new Map<string, Promise<Logo>>();
  return (source) => known.get(source) ?? (known.set(source, readLogo(source, catalog)).get(source) as Promise<Logo>);
}

async function checkLogo(
  { checker }: ElementContext,
  { spec, path }: WrittenItem,
  logos: Logos,
): Promise<Logo | undefined> {
  try {
    return await logos(spec.logo ?? '');
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    for (const { code, message, fix } of thrown.diagnostics)
      checker.error(code, message, { path: [...path, 'logo'] }, fix);
    return undefined;
  }
}

/** Undefined means that a fault has been reported. */
export async function checkItem(
  context: ElementContext,
  item: WrittenItem,
  logos: Logos,
): Promise<PlannedItem | undefined> {
  const { checker } = context;
  const { spec, path } = item;
  const [sort, other] = SORTS.filter((key) => spec[key] !== undefined) as (Sort | undefined)[];
  if (!sort) return checker.error('missing-key', 'An item needs one of text, field, heading, rule and logo.', { path });
  if (other) {
    const hint =
      sort === 'text' && other === 'field'
        ? `To print a value in a text, write {${spec.field}} in it.`
        : 'Make two items of them.';
    return checker.error('bad-item', `An item prints a ${sort} or a ${other}, but not both. ${hint}`, {
      path: [...path, other, KEY_OF],
    });
  }
  if (spec.level && !checkLevel(context, spec.level, [...path, 'level'])) return undefined;
  const headed = sort === 'heading' ? checkValue(context, item, 'heading') : undefined;
  const logo = sort === 'logo' ? await checkLogo(context, item, logos) : undefined;
  const pieces = sort === 'heading' ? [headed?.output.heading] : checkPieces(context, item);
  if (!pieces.every((piece) => piece !== undefined) || (sort === 'logo' && !logo)) return undefined;

  const [own, ...more] = pieces.filter(isValue);
  const conditions = (spec.when ?? []).flatMap(
    (rule, i) => checkWhen(context, item, rule.if, [...path, 'when', i, 'if'], more.length ? undefined : own) ?? [],
  );
  const planned = { ...item, pieces, headed, logo, conditions };
  for (const [key, why] of misfits(context, planned, sort))
    checker.error('bad-item', why, { path: [...path, key, KEY_OF] });
  return planned;
}
