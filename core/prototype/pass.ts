// One loop over the records. A field becomes a variable where it is first given a value, and ends up in the row.
import { type Slot } from '../planning/plan.ts';
import { bare, block, comment, member, object } from './code.ts';
import { camelCase } from './names.ts';
import { Reader } from './reader.ts';
import { type Holder, type Routine } from './routine.ts';

interface Variable {
  readonly name: string;
  /** The block that may give it new values. */
  owner?: Block;
  changes?: boolean;
}

type Line = string | (() => string);

interface Block {
  readonly head: string;
  readonly lines: Line[];
}

/** What a loop runs over: the primary file's records, or the rows of the loop before. */
export interface Source {
  readonly code: string;
  /** Missing for the file. */
  readonly members?: ReadonlySet<Holder>;
}

function text(lines: readonly Line[]): string[] {
  return lines.map((line) => (typeof line === 'string' ? line : line()));
}

export class Pass extends Reader {
  /** The statements just before the loop. */
  readonly before: string[] = [];
  /** What is in a variable of this loop, and not yet in the row. */
  private readonly fresh = new Set<Holder>();
  private readonly variables = new Map<Holder, Variable>();
  private readonly carried = new Set<Holder>();
  private readonly source: Source;
  /** The loop, and those inside it that all later statements stand in. */
  private readonly blocks: Block[];
  private lines: Line[];
  private isLabelled = false;

  constructor(routine: Routine, source: Source) {
    super(routine, source.members);
    const { primary } = routine.plan;
    const variable = source.members ? 'row' : routine.nameOf(primary);
    if (!source.members) this.hold(primary, variable);
    this.source = source;
    this.blocks = [{ head: `for (const ${variable} of ${source.code})`, lines: [] }];
    this.lines = this.blocks[0].lines;
  }

  private get block(): Block {
    return this.blocks[this.blocks.length - 1];
  }

  add(...lines: Line[]): void {
    this.lines.push(...lines);
  }

  /** Starts a paragraph. */
  explain(source: string): void {
    this.add('', comment(source));
  }

  /** The code of what `work` adds, for a block of its own. */
  collect(work: () => void): string[] {
    const [outer, inner] = [this.lines, [] as Line[]];
    this.lines = inner;
    work();
    this.lines = outer;
    return text(inner);
  }

  /** All that follows runs once for each turn of another loop. */
  nest(head: string): void {
    this.blocks.push({ head, lines: [] });
    this.lines = this.block.lines;
  }

  /** The statement that ends the reading. */
  stop(): string {
    this.isLabelled ||= this.blocks.length > 1;
    return this.blocks.length > 1 ? 'break reading;' : 'break;';
  }

  hold(holder: Holder, name: string): void {
    this.held.set(holder, name);
    this.fresh.add(holder);
  }

  private isOwn(holder: Holder): boolean {
    return this.carried.has(holder) || this.variables.get(holder)?.owner === this.block;
  }

  /** Gives a record or a field a value. A variable of an outer loop must stay as it is for the next turn. */
  set(holder: Holder, code: string): void {
    const value = bare(code);
    const known = this.variables.get(holder);
    if (known && this.isOwn(holder)) {
      known.changes = true;
      return this.add(`${known.name} = ${value};`);
    }
    const own = this.routine.nameOf(holder);
    const variable: Variable = { name: known ? this.routine.names.claim(own) : own, owner: this.block };
    this.add(() => this.declaration(holder, variable, value));
    this.variables.set(holder, variable);
    this.hold(holder, variable.name);
  }

  private declaration(holder: Holder, { name, changes }: Variable, value: string): string {
    // Text that the compiler knows would keep its literal type.
    const isKnown = this.routine.typeOf(holder) === 'string' && (changes ? /^[^'"].*\w$/ : /['"\w]$/).test(value);
    return `${changes ? 'let' : 'const'} ${name}${isKnown ? ': string' : ''} = ${value};`;
  }

  /** Makes sure that a field has a variable, before a branch or a loop sets it. */
  prepare(slot: Slot): void {
    if (!this.isOwn(slot)) this.set(slot, this.whole(slot));
  }

  /** Runs `work`, in which some fields keep their value from record to record. `aside` is for a loop that only adds up. */
  carrying(slots: readonly Slot[], work: () => void, aside = false): void {
    const { routine } = this;
    for (const slot of new Set(slots)) {
      // A value that came with the row travels with it, and carries no further.
      if (slot.source !== 'user' || !slot.carry || this.held.has(slot)) continue;
      const name = aside ? routine.names.claim(camelCase(`trial ${slot.name}`)) : routine.nameOf(slot);
      const variable = { name, changes: true };
      this.before.push(this.declaration(slot, variable, routine.start(slot)));
      this.variables.set(slot, variable);
      this.carried.add(slot);
      this.hold(slot, name);
    }
    work();
    this.carried.clear();
  }

  /** Adds the row to a list, with some fields that may have no variable. Gives its members. */
  keep(list: string, wanted: readonly Slot[]): Set<Holder> {
    const { members = new Set() } = this.source;
    const added = new Set([...this.fresh, ...wanted.filter((slot) => !members.has(slot))]);
    const parts = [...added].map((holder) => member(this.routine.nameOf(holder), this.whole(holder)));
    const row = this.source.members ? parts.length && ['...row', ...parts] : parts;
    this.add('', row ? `${object(row, `${list}.push(`)});` : `${list}.push(row);`);
    for (const holder of added) this.routine.members.add(holder);
    return new Set([...members, ...added]);
  }

  code(): string {
    const loop = this.blocks.reduceRight(
      (inner: string[], { head, lines }) => [block(head, [...text(lines), ...inner])],
      [],
    );
    return [...this.before, (this.isLabelled ? 'reading: ' : '') + loop[0]].join('\n');
  }
}
