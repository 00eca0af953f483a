import { advice, fault, type FileSpec, listed, nameKey, nearest, warning } from '../../../core/index.ts';
import type { NamedBytes } from '../../catalog.ts';
import { filler, type Item, type Layout, type Part, partsOf, sizeOf, unitSize } from '../layout.ts';
import { type Refuse, sourceLines } from '../source-text.ts';
import { naturally, type Stored } from '../stored.ts';
import { type Entry, recordEntries } from './entries.ts';
import { pictured } from './picture.ts';
import { sentencesOf } from './words.ts';

type Inherited = Pick<Entry, 'usage' | 'sign'> & { readonly groups: readonly string[] };

/** An entry without a name goes by that of its first member. */
function titleOf({ name, members }: Entry): string {
  return name || (members.map(titleOf).find(Boolean) ?? '');
}

class Builder {
  readonly all: string[] = [];
  readonly read: string[] = [];
  private readonly items: { item: Item; path: readonly string[] }[] = [];
  private readonly counts: ReadonlySet<string>;
  private readonly spec: FileSpec;
  private readonly refuse: Refuse;
  private readonly everything: boolean;
  /** The widest boundary that a synchronized item has asked for. */
  private boundary = 1;

  constructor(records: readonly Entry[], spec: FileSpec, refuse: Refuse, everything: boolean) {
    const countsIn = ({ dependsOn = [], members }: Entry): string[] => [
      ...dependsOn.slice(0, 1),
      ...members.flatMap(countsIn),
    ];
    this.counts = new Set(records.flatMap(countsIn));
    [this.spec, this.refuse, this.everything] = [spec, refuse, everything];
  }

  /** Of entries that share their bytes, those that `redefines` names or leads into, or else the first. */
  chosen(entries: readonly Entry[]): Entry[] {
    const wanted = this.spec.redefines?.map(nameKey) ?? [];
    const isNamed = (entry: Entry): boolean => wanted.includes(nameKey(titleOf(entry)));
    const leadsTo = (entry: Entry): boolean => isNamed(entry) || entry.members.some(leadsTo);
    const titled = entries.filter(titleOf);
    const picked = titled.some(isNamed) ? titled.filter(isNamed) : titled.filter(leadsTo).slice(0, 1);
    const chosen = this.everything ? titled : picked.length ? picked : titled.slice(0, 1);
    if (titled.length > 1) {
      this.all.push(...titled.map(titleOf));
      this.read.push(...chosen.map(titleOf));
    }
    return chosen;
  }

  private stored({ name, picture, line, sign: own }: Entry, { usage = 'display', sign }: Inherited): Stored {
    if (usage === 'single' || usage === 'double') return naturally({ type: 'F', bytes: usage === 'single' ? 4 : 8 });
    if (usage === 'pointer') return naturally({ type: 'B', bytes: 4 });
    if (!picture) throw this.refuse(line, `${name || 'FILLER'} has neither a picture nor members.`);
    // A group's sign clause concerns only its signed members.
    const stored = pictured(picture, usage, picture.startsWith('S') ? sign : own, this.spec.decimal);
    if (typeof stored === 'string') throw this.refuse(line, `The picture ${picture} of ${name || 'FILLER'} ${stored}.`);
    return stored;
  }

  private countOf({ name, line }: Entry, [count, ...qualifiers]: readonly string[]): Item {
    const found = this.items.findLast(
      ({ path }) => path.at(-1) === count && qualifiers.every((each) => path.includes(each)),
    );
    if (found && ['zoned', 'packed', 'binary'].includes(found.item.storage)) return found.item;
    throw this.refuse(line, `${name} depends on ${count}, which is not a number earlier in the record.`);
  }

  private members(entries: readonly Entry[], inherited: Inherited, start: number): Part[] {
    const sets: Entry[][] = [];
    for (const entry of entries) {
      const last = sets.at(-1);
      if (entry.redefines === undefined) sets.push([entry]);
      else if (last?.some(({ name }) => (name.toUpperCase() || 'FILLER') === entry.redefines)) last.push(entry);
      else
        throw this.refuse(
          entry.line,
          `${entry.name || 'FILLER'} redefines ${entry.redefines}, which is not the entry before it.`,
        );
    }
    let at = start;
    return sets.flatMap((set) => {
      const parts = set.length > 1 ? [this.overlay(set, inherited, at)] : [this.part(set[0], inherited, at)];
      const [part] = parts;
      if (set[0].synchronized && 'storage' in part && (part.storage === 'binary' || part.storage === 'float')) {
        const boundary = part.storage === 'float' ? part.bytes : Math.min(part.bytes, 4);
        this.boundary = Math.max(this.boundary, boundary);
        parts.unshift(filler((boundary - (at % boundary)) % boundary));
      }
      for (const each of parts) at += sizeOf(each);
      return parts;
    });
  }

  private overlay(set: readonly Entry[], inherited: Inherited, at: number): Part {
    const chosen = this.chosen(set);
    const members = set.map((entry) => {
      const read = this.read.length;
      const part = this.part(entry, inherited, at);
      if (chosen.includes(entry)) return part;
      this.read.length = read;
      const parts = partsOf(part);
      if (!parts.some(({ name }) => this.counts.has(name.toUpperCase()))) return filler(sizeOf(part));
      for (const each of parts) each.name = '';
      return part;
    });
    return { name: '', members, overlay: true };
  }

  part(entry: Entry, outer: Inherited, at: number): Part {
    const { name, members, conditions, occurs: most, dependsOn, line } = entry;
    const groups = [...outer.groups, name.toUpperCase()];
    const inherited = { usage: entry.usage ?? outer.usage, sign: entry.sign ?? outer.sign, groups };
    if (most === 0 || (dependsOn && !most)) throw this.refuse(line, `${name || 'FILLER'} must occur at least once.`);
    const occurs = most ? { most, dependsOn: dependsOn && this.countOf(entry, dependsOn) } : undefined;
    if (!members.length) {
      const item = {
        ...this.stored(entry, inherited),
        name,
        occurs,
        entry: { description: conditions.join('; ') || undefined },
      };
      this.items.push({ item, path: groups });
      return item;
    }
    if (entry.picture) throw this.refuse(line, `${name || 'FILLER'} has both a picture and members.`);
    const before = this.boundary;
    this.boundary = 1;
    const group = {
      name: entry.level === 1 && !occurs ? '' : name,
      occurs,
      members: this.members(members, inherited, at),
    };
    // Each occurrence must start on the same boundary as the first.
    if (occurs) group.members.push(filler((this.boundary - (unitSize(group) % this.boundary)) % this.boundary));
    this.boundary = Math.max(before, this.boundary);
    return group;
  }
}

/** With `everything`, the layout has every alternative, for a list of the fields. */
export function readCopybook(source: NamedBytes, spec: FileSpec, everything = false): Layout {
  const { lines, refuse } = sourceLines(source);
  const records = recordEntries(sentencesOf(lines, refuse), refuse);
  const builder = new Builder(records, spec, refuse, everything);
  const chosen = builder.chosen(records);
  if (!chosen.length) throw fault('bad-layout', 'The copybook describes no field.', { file: source.name });
  const parts = records.map((record) => {
    const read = builder.read.length;
    const part = builder.part(record, { groups: [] }, 0);
    if (!chosen.includes(record)) builder.read.length = read;
    else if (chosen.length > 1) part.name = record.name;
    return part;
  });
  const { all, read } = builder;
  spec.redefines?.forEach((name, i) => {
    if ([...all, ...records.map(titleOf)].some((each) => nameKey(each) === nameKey(name))) return;
    const fix = nearest(name, all);
    const message = `${name} is not one of the alternatives in ${source.name}.${advice(fix, all)}`;
    throw fault('unknown-field', message, { path: ['redefines', i], fix });
  });
  const titles = records.map(titleOf).filter(Boolean);
  const message = `The copybook has the records ${listed(titles, 'and')}, and the first is read. Choose with redefines, and set recordType if the file mixes them.`;
  return {
    root: { name: '', overlay: true, members: parts.filter((_, i) => chosen.includes(records[i])) },
    longest: Math.max(...parts.map(sizeOf)),
    alternatives: all.length ? { all, read } : undefined,
    warnings:
      titles.length > 1 && !spec.redefines && !everything
        ? [warning('several-layouts', message, { file: source.name })]
        : [],
  };
}
