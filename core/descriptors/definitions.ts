import { type DataFile, type Field } from '../columns/catalog.ts';
import { type Diagnostic, error, FanfoldError, type Path, type Span } from '../diagnostics/diagnostic.ts';
import { advice, listed, nearest } from '../diagnostics/wording.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { named } from '../language/names.ts';
import { type DescriptorSpec } from './schema.ts';

/** A field, or some of its characters counted from 1. */
export interface Part {
  readonly field: string;
  readonly positions?: readonly [first: number, last: number];
  /** Where the notebook names it, from the file's entry. */
  readonly path: Path;
}

/** A descriptor whose fields are known to be in its file. */
export interface Descriptor extends Pick<DescriptorSpec, 'name' | 'exit' | 'format' | 'heading' | 'description'> {
  readonly kind: NonNullable<Field['descriptor']>;
  /** None, if its DDM does not say how it is made. */
  readonly parts: readonly Part[];
  readonly path: Path;
  /** Its DDM names no field for it, so that was taken from its own name. */
  readonly guessed?: boolean;
}

/** The most characters that a part may reach to. */
const MAX_POSITION = 1000;

/** A part as typed, split into the field's name and what stands in brackets after it. */
export function splitPart(typed: string): { name: string; span: Span; range?: string } {
  const range = /\(([\d\s]*(?:[-:,][\d\s]*)?)\)\s*$/.exec(typed);
  const name = typed.slice(0, range?.index).trim();
  return { name, span: { from: typed.indexOf(name), to: typed.indexOf(name) + name.length }, range: range?.[1] };
}

function typedParts({ of }: DescriptorSpec, path: Path): { typed: string; path: Path }[] {
  return typeof of === 'string'
    ? [{ typed: of, path: [...path, 'of'] }]
    : of.map((typed, i) => ({ typed, path: [...path, 'of', i] }));
}

/** The fields that a file's descriptors are made from, with their places from the file's entry. */
export function descriptorParents({
  descriptors = [],
}: FileSpec): { descriptor: string; name: string; path: Path; span: Span }[] {
  return descriptors.flatMap((spec, i) =>
    typedParts(spec, ['descriptors', i]).map(({ typed, path }) => {
      const { name, span } = splitPart(typed);
      return { descriptor: spec.name, name, path, span };
    }),
  );
}

function partOf(typed: string, path: Path, names: readonly string[]): Part | Diagnostic {
  if (names.includes(typed)) return { field: typed, path };
  const { name, span, range } = splitPart(typed);
  const found = named(name, names, String);
  if (found.length > 1)
    return error('ambiguous-field', `${name} could be ${listed(found, 'or')}. Write the one you mean.`, {
      path,
      span,
      fix: found[0],
    });
  if (!found.length) {
    const fix = nearest(name, names);
    return error('unknown-field', `The file has no field ${name}.${advice(fix, names)}`, { path, span, fix });
  }
  if (range === undefined) return { field: found[0], path };
  const [first, last = NaN] = range.split(/[-:,]/).map(Number);
  const isSound = first >= 1 && first <= last && last <= MAX_POSITION;
  if (isSound && range.includes('-')) return { field: found[0], positions: [first, last], path };
  const fix = isSound ? `${name}(${first}-${last})` : undefined;
  const message = `${typed} picks no characters. Give the first and the last, from 1 to ${MAX_POSITION}, as in ${fix ?? `${name}(1-3)`}.`;
  return error('bad-descriptor', message, { path, fix });
}

/** What is wrong with the keys, and which of them it is. */
function problemOf(
  { name, phonetic, exit, format }: DescriptorSpec,
  parts: readonly Part[],
): [string, string] | undefined {
  const isCut = parts.some(({ positions }) => positions);
  if (!parts.length) return ['of', `${name} is made from no field. Name one under of.`];
  if (phonetic && exit) return ['exit', `${name} is either phonetic or worked out by an exit; keep one.`];
  if (phonetic && (parts.length > 1 || isCut))
    return ['of', `${name} is phonetic, so it is made from one whole field.`];
  if (phonetic && format) return ['format', `${name} is phonetic, so it has the format of its field.`];
  if (exit && isCut) return ['of', `The exit ${exit} gets whole fields. Remove the positions.`];
  return exit && !format ? ['exit', `${name} needs a format, such as A20, for what the exit gives.`] : undefined;
}

/** A file's own descriptors, then the notebook's, which replace those of the same name. Throws what is wrong with them. */
export function descriptorsOf(file: DataFile, { descriptors: specs = [] }: FileSpec): Descriptor[] {
  const diagnostics: Diagnostic[] = [];
  const declared = specs.map((spec, i): Descriptor => {
    const { name, phonetic, exit, format, heading, description } = spec;
    const path = ['descriptors', i];
    const read = typedParts(spec, path).map((each) => partOf(each.typed, each.path, file.names));
    const parts = read.filter((each) => 'field' in each);
    const problem = parts.length === read.length ? problemOf(spec, parts) : undefined;
    diagnostics.push(...read.filter((each) => 'severity' in each));
    if (problem) diagnostics.push(error('bad-descriptor', problem[1], { path: [...path, problem[0]] }));
    const taken = named(name, [...file.names, ...specs.slice(0, i).map((each) => each.name)], String).at(0);
    if (taken !== undefined)
      diagnostics.push(
        error('duplicate-name', `The file already has a field named ${taken}.`, { path: [...path, 'name'] }),
      );
    const kind = exit ? 'hyper' : phonetic ? 'phonetic' : parts.length > 1 ? 'super' : 'sub';
    return { name, kind, parts, path, exit, format, heading, description };
  });
  if (diagnostics.length) throw new FanfoldError(diagnostics);
  const taken = [...file.names, ...declared.map(({ name }) => name)];
  return [...(file.derived ?? []).filter(({ name }) => !named(name, taken, String).length), ...declared];
}

/** How a descriptor is made, in a few words. */
export function derivationOf({ kind, parts, exit }: Descriptor): string {
  const texts = parts.map(({ field, positions }) => (positions ? `${field}(${positions.join('-')})` : field));
  if (!parts.length) return 'not defined by the DDM';
  return kind === 'phonetic'
    ? `the sound of ${texts[0]}`
    : exit
      ? `exit ${exit} on ${texts.join(', ')}`
      : texts.join(' + ');
}
