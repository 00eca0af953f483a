import { type Diagnostic, error, type Path } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { type Subscript } from '../language/syntax.ts';
import { type Format, formatName, isNumeric, kindOf } from '../values/format.ts';
import { characterLength } from '../values/subfield.ts';
import { type Checker } from './checker.ts';
import { checkLoops, picked } from './occurrences.ts';
import { type Slot, type Step } from './plan.ts';
import { type Entry, type Mention, type Scope } from './scope.ts';
import { joinSpecs } from './sources.ts';
import { isPageVariable } from './system-variables.ts';
import { field, formatWithReason, isMoment, isNumber, TYPE_WORDS } from './types.ts';
import { fileOf, rootOf } from './walk.ts';

export type JoinStep = Extract<Step, { step: 'link' | 'lookup' }>;

export interface NamedJoin extends Pick<JoinStep, 'step' | 'many' | 'required' | 'path'> {
  readonly from: Entry;
  readonly subscripts?: readonly Subscript[];
  readonly positions?: readonly number[];
  readonly to: Entry;
  readonly prefix?: boolean;
}

/** Finds the two ends of the link and of each lookup. This comes first, as it decides which names are ambiguous. */
export function nameJoins(
  scope: Scope,
  spec: TransactionSpec,
  transactionPath: Path,
  diagnostics: Diagnostic[],
): NamedJoin[] {
  const own = [...(spec.link ? [spec.link] : []), ...(spec.lookups ?? [])];
  return joinSpecs(spec, transactionPath).flatMap(({ step, many, required, path, ...names }, i) => {
    const { positions, prefix } = own[i];
    const start: Mention = { name: names.from, path: [...path, 'from'], among: ({ file = 0 }) => file <= i };
    const end: Mention = { name: names.to, path: [...path, 'to'], among: ({ file }) => file === i + 1 };
    const message = `A key matches any occurrence of ${names.to.replace(/\([^(]*$/, '')}, so leave the subscripts out.`;
    const [from, to] = [
      scope.resolve(start),
      scope.subscripts(end) ? error('bad-index', message, { path: end.path }) : scope.resolve(end),
    ];
    for (const found of [from, to]) if ('severity' in found) diagnostics.push(found);
    if ('severity' in from || 'severity' in to) return [];
    const subscripts = scope.subscripts(start);
    if (!subscripts && !positions && !prefix) scope.join(from, to);
    return [{ step, from, subscripts, positions, to, prefix, many, required, path }];
  });
}

function keysMatch(from: Slot, to: Slot): boolean {
  const kinds = [kindOf(from.format), kindOf(to.format)];
  return (
    from.origin === 'unknown' ||
    to.origin === 'unknown' ||
    kinds[0] === kinds[1] ||
    kinds.every(isNumber) ||
    kinds.every(isMoment)
  );
}

/** The part of the key that `positions` names, as a subfield of the kind that it is matched with. */
function keyPart(checker: Checker, of: Slot, to: Slot, { positions, prefix, path: base }: NamedJoin): Slot | undefined {
  if (!positions || of.origin === 'unknown') return of;
  const [[first, last = first], path] = [positions, [...base, 'positions']];
  const refuse = (message: string): undefined => checker.error('bad-value', message, { path });
  if (!positions.length || positions.length > 2 || last < first)
    return refuse('positions are the first and the last character of the key, such as [2, 4].');
  if (of.format.type === 'F') return refuse(`${of.name} is a float, so it has no fixed characters.`);
  const available = characterLength(of.format);
  if ((of.origin === 'declared' || of.format.type !== 'A') && available !== undefined && last > available)
    return refuse(
      `${of.name} (${formatName(of.format)}) has only ${counted(available, 'character')}, so position ${last} is past its end.`,
    );
  const length = last - first + 1;
  const format: Format =
    prefix || to.format.type === 'A'
      ? { type: 'A', length }
      : isNumeric(to.format)
        ? { type: 'N', digits: length, decimals: 0 }
        : to.format;
  const name = `${of.name} from ${first} to ${last}`;
  return {
    source: 'subfield',
    name,
    format,
    origin: 'declared',
    path,
    of,
    offset: first - 1,
    dimensions: of.dimensions,
  };
}

function isLonger({ format: a }: Slot, { format: b }: Slot): boolean {
  return a.type === 'A' && b.type === 'A' && (a.length ?? 0) > (b.length ?? Infinity);
}

export function checkJoin(checker: Checker, join: NamedJoin): JoinStep | undefined {
  const { step, many, required, path } = join;
  const place = { path: [...path, 'from'] };
  const [key, to] = [checker.slotOf(join.from, join.subscripts, place), checker.stored(join.to)];
  if (!key || to?.source !== 'file') return undefined;
  if (isPageVariable(rootOf(key))) return checker.error('page-variable', `${key.name} cannot be a key.`, place);
  const phonetic = [key, to].find(({ descriptor }) => descriptor === 'phonetic');
  if (phonetic)
    return checker.error('phonetic-descriptor', `${phonetic.name} is a phonetic descriptor, so it cannot be a key.`, {
      path,
    });
  const file = fileOf(key);
  if (file && file.index >= to.file.index)
    return checker.error(
      'bad-value',
      `${key.name} is a part of ${file.name}.${rootOf(key).name}, which is not read yet.`,
      place,
    );
  const from = keyPart(checker, join.subscripts ? key : picked(key, []), to, join);
  const loops = from && checkLoops(checker, field(from), place);
  if (!from || !loops) return undefined;
  const { prefix = Boolean(checker.options.legacy) && step === 'link' && isLonger(to, from) } = join;
  if (!prefix && !keysMatch(from, to)) {
    const describe = (entry: Entry, slot: Slot): string =>
      `${checker.scope.qualified(entry)} is ${TYPE_WORDS[kindOf(slot.format)]} (${formatWithReason(slot)})`;
    const root = from.source === 'pick' ? from.of : from;
    const number = from.format.type === 'A' || root.source !== 'file' ? to : root;
    const declare = `Declare one of them to suit the other, as in fields: [{ name: ${number.name}, format: ${number.format.type === 'A' ? formatName(from.format) : 'A'} }] under the file that it comes from.`;
    return checker.error(
      'type-mismatch',
      `${describe(join.from, from)} and ${describe(join.to, to)}, so they never match. ${declare}`,
      place,
    );
  }
  return { step, file: to.file, from, loops, to, prefix, many, required, path };
}
