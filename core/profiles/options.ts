import { type Diagnostic, error, fault, type Path } from '../diagnostics/diagnostic.ts';
import { type Tree } from '../document/read-yaml.ts';
import { type Options } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { FORBIDDEN } from './allowance.ts';
import { type Allowance, capitalised, type Profile, type ProfileLevel, settingOf } from './profile.ts';
import { readOptions, treeOf, type TypedOptions } from './typed-options.ts';

type Key = keyof Options;

/** `pdf` and `csv` are groups of options, each of which is inherited by itself. */
function laid<T extends { pdf?: unknown; csv?: unknown }>(under: T, over: T): T {
  const groups = (['pdf', 'csv'] as const)
    .filter((key) => under[key] && over[key])
    .map((key) => [key, { ...(under[key] as object), ...(over[key] as object) }] as const);
  return { ...under, ...over, ...Object.fromEntries(groups) };
}

function without<T extends object>(options: T, fixed: ReadonlyMap<Key, string>): T {
  return Object.fromEntries(Object.entries(options).filter(([key]) => !fixed.has(key as Key))) as T;
}

/** Each option that cannot be overridden, with whose profile says so. */
export function fixedOptions({ levels }: Profile, file?: ProfileLevel): Map<Key, string> {
  const own = settingOf(levels, ({ fixed }) => fixed);
  return new Map([
    ...(own?.value.map((key) => [key, own.whose] as const) ?? []),
    ...(file?.settings.fixed?.map((key) => [key, file.whose] as const) ?? []),
  ]);
}

function fixedWords(key: Key, whose: string): string {
  return `${capitalised(whose)} fixes the option ${key}`;
}

/** The site's options, then the user's, then the user's own choices, then the primary file's, as they were typed. */
export function inheritedOptions(profile: Profile, file?: ProfileLevel): Record<string, Tree> {
  const levels = [
    ...profile.levels.map(({ settings }) => settings.options ?? {}),
    without(profile.ownOptions ?? {}, fixedOptions(profile, file)),
    file?.settings.options ?? {},
  ];
  return treeOf(levels.reduce<TypedOptions>(laid, {})) as Record<string, Tree>;
}

/** A transaction's own options over those that it inherits. */
export function optionsUnder(
  profile: Profile,
  file: ProfileLevel | undefined,
  own: Options,
  path: Path,
): { options: Options; diagnostics: Diagnostic[] } {
  const fixed = fixedOptions(profile, file);
  const defaults = readOptions(inheritedOptions(profile, file)).options;
  const wanted = laid(defaults, own);
  const diagnostics = [...fixed]
    .filter(([key]) => JSON.stringify(wanted[key]) !== JSON.stringify(defaults[key]))
    .map(([key, whose]) =>
      error(FORBIDDEN, `${fixedWords(key, whose)}. Take it out of this transaction.`, { path: [...path, key, KEY_OF] }),
    );
  return { options: laid(defaults, without(own, fixed)), diagnostics };
}

/** For what a request or a flag chooses in place of the option `csv`. */
export function refuseOtherCsv(
  { allowance, options }: { readonly allowance?: Allowance; readonly options: Options },
  { delimiter, bom }: NonNullable<Options['csv']>,
): void {
  const whose = allowance && fixedOptions(allowance.profile, allowance.files[0]).get('csv');
  const [usual, marked] = [options.csv?.delimiter ?? ',', options.csv?.bom ?? false];
  if (whose && ((delimiter ?? usual) !== usual || (bom ?? marked) !== marked))
    throw fault(FORBIDDEN, `${fixedWords('csv', whose)}, so no other delimiter or byte-order mark can be chosen.`);
}
