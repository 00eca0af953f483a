// What `fields`, a copybook, a DDM and header records all come to: a tree of items in groups.
import { type Descriptor, type Diagnostic, type Field, type FieldSpec, type Format } from '../../core/index.ts';

/** `edited` is a number as it prints, and `bytes` a long binary value. */
export type Storage = 'text' | 'utf16' | 'zoned' | 'packed' | 'binary' | 'float' | 'edited' | 'bytes' | 'logical';

export interface Occurs {
  readonly most: number;
  /** The earlier item that holds the count. What follows the table comes right after the last occurrence. */
  readonly dependsOn?: Item;
  /** The count stands just before the occurrences. */
  readonly prefix?: Item;
  /** Occurrences beyond the count take up room all the same. */
  readonly padded?: boolean;
}

interface Placed {
  /** Blank for filler. */
  name: string;
  occurs?: Occurs;
  /** From the start of its group, if it does not follow the member before it. */
  readonly at?: number;
}

export interface Item extends Placed {
  storage: Storage;
  /** 0 where a DDM leaves the length open. */
  bytes: number;
  /** What the bytes hold. A packed `D` or `T` counts days or tenths of a second. */
  format: Format;
  /** The format that the stored value is read as, if it is another. */
  declared?: Format;
  sign?: FieldSpec['sign'];
  /** Zeros that follow the stored digits. */
  zeros?: number;
  /** An edited number's point is not written. */
  implied?: boolean;
  /** An edited number's point is a comma. */
  comma?: boolean;
  /** Its byte order is that of the machine that wrote it. */
  native?: boolean;
  entry?: Pick<Field, 'key' | 'heading' | 'mask' | 'description'>;
}

export interface Group extends Placed {
  readonly members: readonly Part[];
  /** Its members all start at its first byte. */
  readonly overlay?: boolean;
}

export type Part = Item | Group;

export interface Layout {
  readonly root: Group;
  /** Of a copybook's longest 01 level, which is what each record of a fixed-length file takes up. */
  readonly longest?: number;
  /** The names that `redefines` can choose from, and those that are read. */
  readonly alternatives?: { readonly all: readonly string[]; readonly read: readonly string[] };
  readonly derived?: readonly Descriptor[];
  readonly warnings: readonly Diagnostic[];
}

/** An item with a name, and where it lies. */
export interface Leaf {
  readonly item: Item;
  /** Of its first occurrence; missing if it follows a part of variable length. */
  readonly offset?: number;
  /** The parts that repeat it, the outermost first. */
  readonly tables: readonly Part[];
  readonly groups: NonNullable<Field['groups']>;
}

export function filler(bytes: number): Item {
  return { name: '', storage: 'text', bytes, format: { type: 'A' } };
}

export function partsOf(part: Part): Part[] {
  return 'members' in part ? [part, ...part.members.flatMap(partsOf)] : [part];
}

export function isVariable(part: Part): boolean {
  const { dependsOn, prefix, padded } = part.occurs ?? {};
  return (!padded && (dependsOn ?? prefix) !== undefined) || ('members' in part && part.members.some(isVariable));
}

/** The most bytes that one occurrence takes up. */
export function unitSize(part: Part): number {
  if (!('members' in part)) return part.bytes;
  let [next, end] = [0, 0];
  for (const member of part.members) {
    next = (member.at ?? (part.overlay ? 0 : next)) + sizeOf(member);
    end = Math.max(end, next);
  }
  return end;
}

export function sizeOf(part: Part): number {
  return (part.occurs?.prefix?.bytes ?? 0) + (part.occurs?.most ?? 1) * unitSize(part);
}

export function leavesOf(root: Group): Leaf[] {
  const leaves: Leaf[] = [];
  const visit = (part: Part, start: number, outer: readonly Part[], around: Leaf['groups']): void => {
    const tables = part.occurs ? [...outer, part] : outer;
    const first = start + (part.occurs?.prefix?.bytes ?? 0);
    if (!('members' in part)) {
      if (part.name)
        leaves.push({ item: part, offset: Number.isNaN(first) ? undefined : first, tables, groups: around });
      return;
    }
    const groups = part.name ? [...around, { name: part.name, periodic: part.occurs !== undefined }] : around;
    let next = 0;
    for (const member of part.members) {
      const at = member.at ?? (part.overlay ? 0 : next);
      visit(member, first + at, tables, groups);
      next = isVariable(member) ? NaN : at + sizeOf(member);
    }
  };
  visit(root, 0, [], []);
  return leaves;
}

/** Whether any byte, even that of a line end, can be part of the item. */
export function isRaw({ storage }: Item): boolean {
  return storage !== 'text' && storage !== 'zoned' && storage !== 'edited';
}
