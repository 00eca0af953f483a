import { RESERVED } from './syntax.ts';

/** What is left of a name once letter case and the kind of punctuation are ignored. */
export function nameKey(name: string): string {
  // Most names are their own key, and Unicode's classes take long to compile.
  if (/^[A-Z\d]+(?:-[A-Z\d]+)*$/.test(name)) return name;
  const key = name
    .normalize('NFC')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, '-');
  return key.replace(/^-|-$/g, '') || name;
}

/** The items that a name means. An exact spelling beats one in another case, which beats a loose one. */
export function named<T>(name: string, items: readonly T[], nameOf: (item: T) => string): T[] {
  const key = nameKey(name);
  const loose = items.filter((item) => nameKey(nameOf(item)) === key);
  const exact = loose.filter((item) => nameOf(item) === name);
  const anyCase = loose.filter((item) => nameOf(item).toUpperCase() === name.toUpperCase());
  return exact.length ? exact : anyCase.length ? anyCase : loose;
}

/** A name as it is typed in an editor. */
export function typedName(name: string): string {
  const plain = /^\*?[\p{L}_#][\p{L}\p{N}\p{M}_]*(-[\p{L}\p{N}_]+)*$/u.test(name) && !RESERVED.has(name.toUpperCase());
  return plain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** The worksheet's reference for the field at a position: AA, AB, … ZZ, then AAA. */
export function reference(position: number): string {
  let [length, rest] = [2, position];
  for (; rest >= 26 ** length; length++) rest -= 26 ** length;
  const letter = (place: number): string => String.fromCharCode(65 + (Math.floor(rest / 26 ** place) % 26));
  return Array.from({ length }, (_, i) => letter(length - 1 - i)).join('');
}
