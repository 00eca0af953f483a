import { type FormField, type OrderConflict } from '../../core/index.ts';
import { entryOf } from '../document/draft.ts';
import { type Entry } from './typed.ts';

export type Side = 'theirs' | 'mine';

/** A record that was typed in here and changed elsewhere. */
export interface Clash {
  readonly entry: Entry;
  /** Missing if it has been deleted. */
  readonly now: OrderConflict['now'];
  /** What the user has chosen, by field. */
  readonly chosen: Map<string, Side>;
}

export function isTheirChange({ entry, now }: Clash, name: string): boolean {
  const theirs = entryOf(now?.values, name);
  return theirs !== undefined && theirs !== entryOf(entry.was, name);
}

/** Only a field that both have changed, and differently, needs a choice. Undefined until that is made. */
export function sideOf(clash: Clash, name: string): Side | undefined {
  const mine = entryOf(clash.entry.values, name);
  if (mine === undefined || mine === entryOf(clash.now?.values, name)) return 'theirs';
  return clash.chosen.get(name) ?? (isTheirChange(clash, name) ? undefined : 'mine');
}

export function isOpen(clash: Clash): boolean {
  return Object.keys(clash.entry.values).some((name) => !sideOf(clash, name));
}

/** The fields worth showing: the first, which mostly says what record it is, and those that either side changed. */
export function fieldsOf(clash: Clash, fields: readonly FormField[]): FormField[] {
  return fields.filter(({ name }, i) => !i || Object.hasOwn(clash.entry.values, name) || isTheirChange(clash, name));
}

/** The typing as the choices leave it, laid over the records as they are now. */
export function resolved(entries: ReadonlyMap<string, Entry>, clashes: readonly Clash[]): Map<string, Entry> {
  const left = new Map(entries);
  for (const clash of clashes) {
    const { entry, now } = clash;
    const mine = Object.entries(entry.values).filter(([name]) => sideOf(clash, name) === 'mine');
    if (!now || !mine.length) left.delete(entry.id);
    else
      left.set(entry.id, {
        ...entry,
        stamp: now.stamp,
        was: { ...entry.was, ...now.values },
        values: Object.fromEntries(mine),
      });
  }
  return left;
}
