// Control breaks as loops within loops, and the system functions of each group.
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type Level, type PlannedField, type SortKey } from '../planning/plan.ts';
import { fileOf, rootOf } from '../planning/walk.ts';
import { isNumeric } from '../values/format.ts';
import { bare, block, list, method } from './code.ts';
import { typeOf } from './constants.ts';
import { comparerOf, keyCode } from './keys.ts';
import { camelCase, type Names, singular } from './names.ts';
import { type Reader } from './reader.ts';

export interface Break {
  readonly level: Level;
  /** The variable of the group; the grand total has none. */
  readonly group?: string;
  readonly field?: PlannedField;
  /** The code of the group's rows. */
  readonly rows: string;
}

export class Groups {
  /** The grand total, then each level from the outermost. */
  readonly breaks: Break[] = [{ level: 'grand', rows: 'rows' }];
  /** The statements that must come before the loops. */
  readonly before: string[] = [];
  private readonly heads: string[] = [];
  private readonly reader: Reader;
  private readonly names: Names;
  private readonly rowType: string;

  /** `reader` reads the variable `row`. */
  constructor(reader: Reader, names: Names, rowType: string) {
    this.reader = reader;
    this.names = names;
    this.rowType = rowType;
    const { steps, fields } = reader.routine.plan;
    // A group also ends where a field that only sorts, at a higher level, changes.
    let others: SortKey[] = [];
    for (const key of steps.find((step) => step.step === 'sort')?.keys ?? []) {
      const field = key.control ? fields.find(({ sort }) => sort === key) : undefined;
      others.push(key);
      if (!field) continue;
      const name = typeof key.breakOn === 'string' ? key.breakOn : singular(key.slot.name);
      const group = names.claim(camelCase(name), camelCase(`${name} group`));
      const keys = [key, ...others.slice(0, -1)].map((each) => `(row) => ${bare(keyCode(reader, each))}`);
      this.heads.push(`for (const ${group} of ${list('groupsOf(', [this.innermost.rows, ...keys], ')')})`);
      this.breaks.push({ level: key.level, group, field, rows: `${group}.rows` });
      others = [];
    }
  }

  get innermost(): Break {
    return this.breaks[this.breaks.length - 1];
  }

  /** The loops, with some statements in the innermost and some at the end of each group. */
  loops(inside: readonly string[], ending: (own: Break) => string[]): string[] {
    return this.heads.reduceRight(
      (inner, head, i) => [block(head, [...inner, ...ending(this.breaks[i + 1])])],
      [...inside],
    );
  }

  /** Under `options.outerLoop`, a primary record's fields count once, however many rows it has. */
  private counted({ slot }: PlannedField, name: SystemFunction, rows: string): string {
    const { routine } = this.reader;
    if (!routine.plan.options.outerLoop || fileOf(slot)?.index !== 0) return rows;
    const root = rootOf(slot);
    const keys = [routine.plan.primary, ...(root.source === 'flat' ? [routine.ordinal(root)] : [])].map(
      (holder) => `(row) => ${this.reader.whole(holder)}`,
    );
    if (name !== 'TOT') return method(rows, 'filter', list('firstOfEach(', keys, ')'));
    const test = this.names.claim(camelCase(`is new ${slot.name}`));
    this.before.push(`${list(`const ${test} = firstOfEach<${this.rowType}>(`, keys, ')')};`);
    return method(rows, 'filter', test);
  }

  /** A function's value over some rows. It is a plain number for a count, and may be undefined for MIN, MAX and OLD. */
  figure(field: PlannedField, name: SystemFunction, rows: string, level: Level): string {
    const { reader } = this;
    const { slot } = field;
    const own = reader.all(slot) + (slot.dimensions === 2 ? '.flat()' : '');
    const valuesOf = (some: string): string =>
      method(some, slot.dimensions ? 'flatMap' : 'map', `(row) => ${bare(own)}`);
    if (name === 'OLD') return method(valuesOf(`${rows}.slice(-1)`), 'at', '-1');
    const wanted = name === 'TOT' && level === 'grand' ? 'SUM' : name;
    const counted = this.counted(field, wanted, rows);
    // A column without a single value is text, and may still be added up.
    const all = /SUM|TOT|AVG/.test(name) && !isNumeric(slot.format) ? '[]' : valuesOf(counted);
    const values = name.startsWith('N') ? `nonZero(${all})` : all;
    switch (wanted) {
      case 'CNT':
        return `${counted}.length`;
      case 'NCNT':
        return `${values}.length`;
      case 'SUM':
        return list('sum(', [values], ')');
      case 'TOT': {
        const running = this.names.claim(camelCase(`running ${slot.name}`));
        this.before.push(`const ${running} = runningSum();`);
        return list(`${running}(`, [values], ')');
      }
      case 'AVG':
      case 'NAVG':
        return list('average(', [values, ...(reader.routine.plan.options.legacy ? ['{ cut: true }'] : [])], ')');
      default: {
        const order = typeOf(slot).startsWith('string') ? [comparerOf(reader.routine, slot)] : [];
        return list(name === 'MAX' ? 'greatest(' : 'least(', [values, ...order], ')');
      }
    }
  }
}
