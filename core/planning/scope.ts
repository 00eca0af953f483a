import { type DataFile } from '../columns/catalog.ts';
import { type Diagnostic, error, type Place } from '../diagnostics/diagnostic.ts';
import { advice, listed, nearest } from '../diagnostics/wording.ts';
import { named, nameKey, reference, typedName } from '../language/names.ts';
import { readSubscripts, subscriptProblem } from '../language/subscripts.ts';
import { type NameSyntax, type Subscript } from '../language/syntax.ts';
import { SYSTEM_VARIABLES } from './system-variables.ts';

/** A name that can be used in a transaction. Its format is not known until its file is read. */
export interface Entry {
  readonly name: string;
  /** The position of its file in `Scope.files`. User fields and system variables have none. */
  readonly file?: number;
  readonly system?: boolean;
}

export interface ScopeFile {
  readonly name: string;
  readonly names: readonly string[];
  readonly groups?: DataFile['groups'];
  readonly descriptors?: DataFile['descriptors'];
}

export interface Mention extends Place {
  readonly name: string;
  readonly file?: string;
  /** Typed in an editor, where a fix must be quoted if it has blanks. */
  readonly inEditor?: boolean;
  /** Which entries may be meant; by default all. */
  readonly among?: (entry: Entry) => boolean;
  /** A group may be meant, and so suggested. */
  readonly allowsGroup?: boolean;
  /** Added to the message if the name is unknown and nothing resembles it. */
  readonly hint?: string;
}

/** Every name anywhere in parsed statements. */
export function namesIn(node: unknown, found: Mention[] = []): Mention[] {
  if (typeof node !== 'object' || node === null) return found;
  if ('node' in node && node.node === 'name') found.push({ ...(node as NameSyntax), inEditor: true });
  else for (const child of Object.values(node)) namesIn(child, found);
  return found;
}

const SUBSCRIPTED = /\(([\d\s:,*]{1,40})\)$/;
const SYSTEM_ENTRIES: readonly Entry[] = Object.keys(SYSTEM_VARIABLES).map((name) => ({ name, system: true }));

/** Turns the names in a transaction into entries. */
export class Scope {
  readonly files: readonly ScopeFile[];
  /** The files' fields in order, then the user fields. References count along this list. */
  readonly entries: readonly Entry[];
  private readonly byKey = new Map<string, Entry[]>();
  /** From the `to` field of a link or lookup to its `from` field. */
  private readonly joinedTo = new Map<Entry, Entry>();

  constructor(files: readonly ScopeFile[], userFields: readonly string[]) {
    this.files = files;
    this.entries = [
      ...files.flatMap(({ names }, file) => names.map((name) => ({ name, file }))),
      ...userFields.map((name) => ({ name })),
    ];
    for (const entry of this.entries)
      this.byKey.set(nameKey(entry.name), [...(this.byKey.get(nameKey(entry.name)) ?? []), entry]);
  }

  /** Makes the two ends of a link or lookup one field, when they share a name. */
  join(from: Entry, to: Entry): void {
    if (nameKey(from.name) === nameKey(to.name)) this.joinedTo.set(to, from);
  }

  /** The first end of the links that an entry is part of. */
  firstEnd(entry: Entry): Entry {
    const from = this.joinedTo.get(entry);
    return from ? this.firstEnd(from) : entry;
  }

  namesakes(name: string): readonly Entry[] {
    return this.byKey.get(nameKey(name)) ?? [];
  }

  qualified(entry: Entry, spell: (name: string) => string = String): string {
    return entry.file === undefined ? spell(entry.name) : `${spell(this.files[entry.file].name)}.${spell(entry.name)}`;
  }

  /** Outside an editor, a name may end in subscripts, unless a field is called just that. */
  subscripts(mention: Mention): Subscript[] | undefined {
    const typed = mention.inEditor ? undefined : SUBSCRIPTED.exec(mention.name)?.[1];
    return typed === undefined || (!typed.includes('*') && this.candidates(mention).length)
      ? undefined
      : readSubscripts(typed);
  }

  /** The fields of the group that a name means, if it means no field. */
  members(mention: Mention): Entry[] | undefined {
    if (this.candidates(mention).length) return undefined;
    const plain = this.subscripts(mention)
      ? { ...mention, name: mention.name.replace(SUBSCRIPTED, '').trimEnd() }
      : mention;
    if (plain !== mention) return this.members(plain);
    const [only, name] = this.split(mention) ?? [undefined, mention.name];
    for (const [file, { groups = [] }] of this.files.entries()) {
      const group = only === undefined || only === file ? named(name, groups, (each) => each.name).at(0) : undefined;
      if (group) return this.entries.filter((entry) => entry.file === file && group.members.includes(entry.name));
    }
    return undefined;
  }

  isDescriptor({ file, name }: Entry): boolean {
    return file !== undefined && Boolean(this.files[file].descriptors?.includes(name));
  }

  resolve(mention: Mention): Entry | Diagnostic {
    const { name, path, span, among = () => true } = mention;
    const subscripts = this.subscripts(mention);
    if (subscripts) {
      const problem = subscripts.map(subscriptProblem).find(Boolean);
      if (problem) return error('bad-index', `${name} ${problem}`, { path, span });
      const found = this.resolve({ ...mention, name: name.replace(SUBSCRIPTED, '').trimEnd() });
      return 'severity' in found && found.fix ? { ...found, fix: found.fix + SUBSCRIPTED.exec(name)?.[0] } : found;
    }
    const members = this.members(mention)?.map((entry) => entry.name);
    if (members)
      return error('group-field', `${name} is a group, which can only be printed.${advice(undefined, members)}`, {
        path,
        span,
      });
    const spell = mention.inEditor ? typedName : String;
    const found = this.candidates(mention);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const sameFile = found.every(({ file }) => file === found[0].file);
      const options = found.map((entry) => (sameFile ? spell(entry.name) : this.qualified(entry, spell)));
      const message = `${name} could be ${listed(options, 'or')}. Write the one you mean.`;
      return error('ambiguous-field', message, { path, span, fix: options[0] });
    }
    if (name.startsWith('*')) {
      const fix = nearest(name, Object.keys(SYSTEM_VARIABLES));
      return error('unknown-field', `${name} is not a system variable.${advice(fix, Object.keys(SYSTEM_VARIABLES))}`, {
        path,
        span,
        fix,
      });
    }
    const [file, field] = this.split(mention) ?? [undefined, name];
    if (mention.file !== undefined && file === undefined) {
      const names = this.files.map((each) => each.name);
      const likely = nearest(mention.file, names);
      const fix = likely && `${spell(likely)}.${spell(name)}`;
      return error('unknown-file', `This transaction has no file ${mention.file}.${advice(likely, names)}`, {
        path,
        span,
        fix,
      });
    }
    const pool = this.entries.filter((entry) => among(entry) && (file === undefined || entry.file === file));
    const written = file === undefined ? name : `${this.files[file].name}.${field}`;
    const parts = name.split('-');
    if (
      mention.inEditor &&
      parts.length > 1 &&
      parts.every((part) => /^\d+$/.test(part) || this.namesakes(part).length)
    ) {
      const fix = (mention.file === undefined ? '' : `${spell(mention.file)}.`) + parts.join(' - ');
      return error('unknown-field', `There is no field ${written}. A minus needs blanks around it: ${fix}.`, {
        path,
        span,
        fix,
      });
    }
    const likelyName = nearest(
      field,
      pool.map((entry) => entry.name),
    );
    const likely = pool.find((entry) => entry.name === likelyName);
    const plain = likely && file === undefined && this.candidates({ ...mention, name: likely.name }).length === 1;
    const groups = mention.allowsGroup
      ? this.files.flatMap((each) => each.groups?.map((group) => group.name) ?? [])
      : [];
    const group = groups.find((each) => each === nearest(field, [...(likely ? [likely.name] : []), ...groups]));
    const fix = group ?? (likely && (plain ? spell(likely.name) : this.qualified(likely, spell)));
    const more =
      fix === undefined && mention.hint
        ? ` ${mention.hint}`
        : advice(
            fix,
            pool.map((entry) => spell(entry.name)),
          );
    return error('unknown-field', `There is no field ${written}.${more}`, { path, span, fix });
  }

  /** The file that a mention names, and the rest of it. Outside an editor, the dot is part of the text. */
  private split({ name, file, inEditor }: Mention): [number, string] | undefined {
    const indexOf = (fileName: string): number =>
      this.files.indexOf(named(fileName, this.files, (each) => each.name)[0]);
    if (file !== undefined) return indexOf(file) < 0 ? undefined : [indexOf(file), name];
    if (inEditor) return undefined;
    for (let dot = name.indexOf('.'); dot > 0 && dot < 200; dot = name.indexOf('.', dot + 1)) {
      if (indexOf(name.slice(0, dot)) >= 0) return [indexOf(name.slice(0, dot)), name.slice(dot + 1)];
    }
    return undefined;
  }

  private candidates(mention: Mention): Entry[] {
    const { name, among = () => true } = mention;
    const inFile = (file: number | undefined, field: string): Entry[] =>
      named(
        field.replace(/^"(.*)"$/, '$1'),
        this.namesakes(field).filter((entry) => entry.file === file && among(entry)),
        (entry) => entry.name,
      );
    const exact = this.namesakes(name).some((entry) => entry.name === name && among(entry));
    if (name.startsWith('*') && !exact)
      return SYSTEM_ENTRIES.filter((entry) => nameKey(entry.name) === nameKey(name) && among(entry));
    const qualified = this.split(mention);
    if (mention.file !== undefined) return qualified ? inFile(...qualified) : [];
    if (qualified && !exact && inFile(...qualified).length) return inFile(...qualified);

    const files = new Set(this.namesakes(name).map((entry) => entry.file));
    const found = [...files].flatMap((file) => inFile(file, name));
    if (found.length)
      return found.filter((entry) => entry === this.firstEnd(entry) || !found.includes(this.firstEnd(entry)));
    return /^[a-z]{2,3}$/i.test(name)
      ? this.entries.filter((entry, i) => reference(i) === name.toUpperCase() && among(entry))
      : [];
  }
}
