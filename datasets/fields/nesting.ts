// Nested records and lists as flat fields: each leaf is a field, and the way to it gives its groups.
import {
  type DataFile,
  type Details,
  type FanfoldError,
  fault,
  type Field,
  grouped,
  nameKey,
} from '../../core/index.ts';

export const [MAX_NESTING, MAX_LEAVES, MAX_VALUES] = [64, 20_000, 250_000_000];

/** One name on the way from a record to a leaf, and how many lists lie around what it names. */
export interface Step {
  readonly name: string;
  readonly lists: number;
}

export function tooDeep(place: Details): FanfoldError {
  return fault('limit', `Records and lists nest deeper than the limit of ${MAX_NESTING} levels.`, place);
}

export function tooManyLeaves(place: Details): FanfoldError {
  return fault('limit', `The records have more than the limit of ${grouped(MAX_LEAVES)} different fields.`, place);
}

export function checkValueCount(count: number, file: string): void {
  if (count > MAX_VALUES)
    throw fault('limit', `The fields in use hold more than the limit of ${grouped(MAX_VALUES)} values.`, { file });
}

export function inOneMoreList(path: readonly Step[]): Step[] {
  return path.map((step, i) => (i === path.length - 1 ? { ...step, lists: step.lists + 1 } : step));
}

/** Each leaf's own name, after as many of its groups' names as tell it from the others. */
export function leafNames(paths: readonly (readonly Step[])[]): string[] {
  const spelled = (path: readonly Step[], steps: number): string =>
    path
      .slice(-steps)
      .map(({ name }) => name)
      .join('-');
  const steps = paths.map(() => 1);
  const names = paths.map((path) => spelled(path, 1));
  for (let changed = true; changed;) {
    changed = false;
    const keys = names.map(nameKey);
    const users = new Map<string, number>();
    for (const key of keys) users.set(key, (users.get(key) ?? 0) + 1);
    for (const [i, path] of paths.entries()) {
      if (users.get(keys[i]) === 1 || steps[i] === path.length) continue;
      names[i] = spelled(path, ++steps[i]);
      changed = true;
    }
  }
  return names;
}

export function groupsOf(path: readonly Step[]): Field['groups'] {
  return path.length > 1 ? path.slice(0, -1).map(({ name, lists }) => ({ name, periodic: lists > 0 })) : undefined;
}

/** A file's groups in the order of their first members. Two of one name are told apart as leaves are. */
export function fileGroups(fields: readonly Pick<Field, 'name' | 'groups'>[]): DataFile['groups'] {
  const found = new Map<string, { path: Step[]; periodic: boolean; members: string[] }>();
  for (const { name, groups = [] } of fields)
    for (const [depth, { periodic }] of groups.entries()) {
      const path = groups.slice(0, depth + 1).map((group) => ({ name: group.name, lists: 0 }));
      const key = JSON.stringify(path);
      const group = found.get(key) ?? { path, periodic, members: [] };
      found.set(key, group);
      group.members.push(name);
    }
  if (!found.size) return undefined;
  const names = leafNames([...found.values()].map(({ path }) => path));
  return [...found.values()].map(({ periodic, members }, i) => ({ name: names[i], periodic, members }));
}

/** The record that an item of a repeating field is in, both from 0. */
export function recordOf(item: number, offsets: readonly Int32Array[] = []): number {
  return offsets.reduceRight((inner, own) => own.findIndex((start) => start > inner) - 1, item);
}
