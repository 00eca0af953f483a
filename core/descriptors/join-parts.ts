// Sub- and superdescriptors: the characters of their parts, one after another.
import { type Field } from '../columns/catalog.ts';
import { type Values } from '../columns/occurrences.ts';
import { distinct, take, vectorOf } from '../columns/vector.ts';
import { type Diagnostic, fault, warning } from '../diagnostics/diagnostic.ts';
import { counted, quoted } from '../diagnostics/wording.ts';
import { characterCount, sliceCharacters, withoutTrailingBlanks } from '../values/characters.ts';
import { type Format, formatName, isDecimal, isNumeric, kindOf, MAX_DIGITS } from '../values/format.ts';
import { characterLength, charactersOf, readSubfield } from '../values/subfield.ts';
import { type Value } from '../values/value.ts';
import { type Descriptor, type Part } from './definitions.ts';
import { pairOccurrences } from './pair-occurrences.ts';

export interface Parent {
  readonly field: Field;
  readonly values: Values;
}

export interface Derived {
  readonly values: Values;
  readonly warnings: readonly Diagnostic[];
  /** With other records, its values could be others: a part's length was taken from the data. */
  readonly dependsOnLengths?: boolean;
}

/** A part's characters for each distinct value of its field. Null stands for an empty value. */
interface Cut {
  readonly texts: readonly (string | null)[];
  readonly width: number;
  readonly isDigits: boolean;
  readonly isLoose: boolean;
}

function cut(
  { name }: Descriptor,
  part: Part,
  field: Field,
  values: readonly Value[],
  isLast: boolean,
  warnings: Diagnostic[],
): Cut {
  const { format, origin } = field;
  const [place, kind] = [{ path: part.path }, kindOf(format)];
  if (kind === 'float') throw fault('type-mismatch', `${field.name} is a float, so it has no fixed characters.`, place);
  const isDigits = kind !== 'text' && kind !== 'binary';
  const typed = values.map((value) => (value === null ? null : charactersOf(value, format)));
  const isFixed = origin === 'declared' ? characterLength(format) !== undefined : isDigits && !isDecimal(format);
  const length = characterLength(format) ?? typed.reduce((most, text) => Math.max(most, characterCount(text ?? '')), 1);
  const [first, last] = part.positions ?? [1, length];
  if (isFixed && isDigits && last > length) {
    const message = `${field.name} (${formatName(format)}) has only ${counted(length, 'character')}, so ${name} cannot take number ${last}.`;
    throw fault('bad-descriptor', message, place);
  }

  const isLoose = !isFixed && (isDigits ? !part.positions || last < length : !part.positions && !isLast);
  const isPadded = (text: string | null): boolean =>
    text !== null && (isDigits ? text.startsWith('0') : characterCount(text) < length);
  if (isLoose && typed.some(isPadded)) {
    const remedy = part.positions ? '' : `, or write ${field.name}(1-${length})`;
    const message = `${field.name} is padded to its longest value, ${counted(length, 'character')}, so other data could shift ${name}. Declare its format${remedy}.`;
    warnings.push(warning('descriptor-length', message, place));
  }
  if (isNumeric(format) && values.some((value) => Number(value) < 0))
    warnings.push(
      warning(
        'descriptor-sign',
        `${field.name} has values below zero, and ${name} holds their digits without a sign.`,
        place,
      ),
    );

  const width = last - first + 1;
  const texts = typed.map((text) => {
    if (text === null) return null;
    const own = sliceCharacters(isDigits ? text.padStart(last, '0') : text, first - 1, last);
    return own + ' '.repeat(width - characterCount(own));
  });
  return { texts, width, isDigits, isLoose };
}

/** Whether the occurrences of two repeating fields belong together. */
function repeatTogether(a: Field, b: Field): boolean {
  const periodic = ({ groups = [] }: Field, count: number): string[] =>
    groups.flatMap((group, i) => (group.periodic ? JSON.stringify(groups.slice(0, i + 1)) : [])).slice(0, count);
  const shared = Math.min(a.dimensions ?? 0, b.dimensions ?? 0);
  const [own, other] = [periodic(a, shared), periodic(b, shared)];
  return a.name === b.name || (own.length === shared && own.join() === other.join());
}

export function joinParts(descriptor: Descriptor, parents: readonly Parent[], length: number): Derived {
  const { name, parts, path } = descriptor;
  for (const [i, { field }] of parents.entries()) {
    const other = parents.slice(0, i).find((each) => !repeatTogether(each.field, field));
    if (!other) continue;
    const message = `${other.field.name} and ${field.name} repeat apart from each other, so ${name} cannot pair their occurrences. Take members of one periodic group, or only one of them.`;
    throw fault('bad-descriptor', message, { path: parts[i].path });
  }
  const { rows, offsets } = pairOccurrences(
    parents.map(({ values }) => values),
    length,
  );

  // Each part refines the distinct combinations so far, so a text is made once for each and never for a record.
  const warnings: Diagnostic[] = [];
  const codes = new Int32Array(rows[0].length);
  let combinations = [{ text: '', isEmpty: true }];
  const cuts = parents.map(({ field, values: { vector } }, i) => {
    const own = distinct(take(vector, rows[i]), field.format);
    const part = cut(descriptor, parts[i], field, own.values, i + 1 === parts.length, warnings);
    const [known, before, filler] = [
      new Map<number, number>(),
      combinations,
      (part.isDigits ? '0' : ' ').repeat(part.width),
    ];
    combinations = [];
    for (let at = 0; at < codes.length; at++) {
      const key = codes[at] * own.values.length + own.codes[at];
      let code = known.get(key);
      if (code === undefined) {
        const [{ text, isEmpty }, more] = [before[codes[at]], part.texts[own.codes[at]]];
        known.set(
          key,
          (code = combinations.push({ text: text + (more ?? filler), isEmpty: isEmpty && more === null }) - 1),
        );
      }
      codes[at] = code;
    }
    return part;
  });

  const width = cuts.reduce((sum, part) => sum + part.width, 0);
  const isNumber = width <= MAX_DIGITS && cuts.every(({ isDigits }) => isDigits);
  const asText: Format = { type: 'A', length: width };
  const wanted = descriptor.format ?? (isNumber ? { type: 'N', digits: width, decimals: 0 } : asText);
  const format = formatName(wanted) === 'A' ? asText : wanted;
  if (kindOf(format) === 'float' || width > (characterLength(format) ?? Infinity)) {
    const message = `${name} has ${counted(width, 'character')}, which ${formatName(format)} cannot hold.`;
    throw fault('bad-descriptor', message, { path: [...path, 'format'] });
  }
  const values = combinations.map(({ text, isEmpty }): Value => {
    if (isEmpty || format.type === 'A') return (!isEmpty && withoutTrailingBlanks(text)) || null;
    const { reading } = readSubfield(text, 0, format);
    if ('value' in reading) return reading.value;
    throw fault('bad-descriptor', `A value of ${name} is ${quoted(text)}, which ${reading.problem}.`, {
      path: [...path, 'format'],
    });
  });
  return {
    values: { format, vector: take(vectorOf(values, format), codes), offsets },
    warnings,
    dependsOnLengths: cuts.some(({ isLoose }) => isLoose),
  };
}
