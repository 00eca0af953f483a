// What the code of one transaction shares: its names, its starting values, and the members of its rows.
import { type TransactionSpec } from '../document/schema.ts';
import {
  type Assignment,
  type Expression,
  type Plan,
  type PlannedFile,
  type Slot,
  type Step,
} from '../planning/plan.ts';
import { SYSTEM_VARIABLES } from '../planning/system-variables.ts';
import { descendants, rootOf } from '../planning/walk.ts';
import { quote } from './code.ts';
import { typeOf, valueLiteral } from './constants.ts';
import { type Declarations } from './declarations.ts';
import { camelCase, type Names, singular } from './names.ts';

/** Which occurrence of a flattened field a row has, for `options.outerLoop`. */
export interface Ordinal {
  readonly ordinalOf: Slot;
}

/** What a variable or a row's member holds: a file's record, or a field's value. */
export type Holder = PlannedFile | Slot | Ordinal;

/** They are the same in every run, so they are written as constants. */
const FIXED_VARIABLES = new Set(['*PROGRAM', '*SELECTION', '*LANGUAGE']);

/** The fields that a step gives values to, in each record. */
export function targetsOf(step: Step): Slot[] {
  if (step.step === 'exit')
    return step.place < 3 ? [] : step.planned.parameters.flatMap(({ slot, fixed }) => (fixed ? [] : rootOf(slot)));
  const nodes = step.step === 'calculate' ? step.statements.flatMap(descendants) : [];
  return nodes.filter((node): node is Assignment => node.op === 'assign').map(({ target }) => rootOf(target));
}

export class Routine {
  readonly declarations: Declarations;
  readonly plan: Plan;
  readonly spec: TransactionSpec;
  readonly names: Names;
  /** The statements that come before all loops. */
  readonly prelude: string[] = [];
  /** All that any row has held. */
  readonly members = new Set<Holder>();
  /** The variable with each `PERCENT`'s total. */
  readonly totals = new Map<Expression, string>();
  /** The parameter with the records of each transaction that this one reads. */
  readonly parameters = new Map<PlannedFile, string>();
  private readonly called = new Map<Holder, string>();
  private readonly starts = new Map<Slot, string>();
  private readonly ordinals = new Map<Slot, Ordinal>();
  private readonly assigned: ReadonlySet<Slot>;

  constructor(declarations: Declarations, plan: Plan, spec: TransactionSpec) {
    this.declarations = declarations;
    this.plan = plan;
    this.spec = spec;
    this.names = declarations.names.inner();
    this.assigned = new Set(plan.steps.flatMap(targetsOf));
  }

  get compare(): string {
    const { collation, codepage } = this.plan.options;
    return this.declarations.ordering(collation, codepage);
  }

  ordinal(flat: Slot): Ordinal {
    const ordinal = this.ordinals.get(flat) ?? { ordinalOf: flat };
    this.ordinals.set(flat, ordinal);
    return ordinal;
  }

  nameOf(holder: Holder): string {
    const choices = (): string[] => {
      if ('ordinalOf' in holder) return [`${holder.ordinalOf.name} place`];
      if (!('source' in holder)) return [this.declarations.file(holder).type, `${holder.name} record`];
      const own = holder.source === 'flat' ? [singular(holder.name), `one ${holder.name}`] : [holder.name];
      return [...own, `${holder.name} value`];
    };
    const name = this.called.get(holder) ?? this.names.claim(...choices().map(camelCase));
    this.called.set(holder, name);
    return name;
  }

  typeOf(holder: Holder): string {
    return 'ordinalOf' in holder ? 'string' : 'source' in holder ? typeOf(holder) : this.declarations.file(holder).type;
  }

  private initial(slot: Slot): string {
    const { declarations, plan } = this;
    const field = (): string => declarations.field(slot);
    if (slot.source === 'user') {
      const one = slot.input ? `run.input(${field()})` : valueLiteral(slot.initial ?? null, slot.format, field);
      return (slot.sizes ?? []).reduceRight((item, size) => `Array.from({ length: ${size} }, () => ${item})`, one);
    }
    if (FIXED_VARIABLES.has(slot.name))
      return valueLiteral(SYSTEM_VARIABLES[slot.name].value?.({ now: 0 }, plan) ?? null, slot.format, field);
    const language = slot.name === '*DATG' && plan.options.language;
    return `run.systemVariable(${field()}${language ? `, ${quote(language)}` : ''})`;
  }

  /** What a user field or a system variable holds until a record gives it a value. */
  start(slot: Slot): string {
    const known = this.starts.get(slot);
    if (known) return known;
    const value = this.initial(slot);
    return this.assigned.has(slot) && !value.startsWith('run.') ? value : this.restart(slot, value);
  }

  /** Gives a field another starting value. */
  restart(slot: Slot, value: string): string {
    const isOnly = !this.assigned.has(slot) && !this.starts.has(slot);
    const name = isOnly ? this.nameOf(slot) : this.names.claim(camelCase(`starting ${slot.name}`));
    this.prelude.push(`const ${name}${/^['"]/.test(value) ? ': string' : ''} = ${value};`);
    this.starts.set(slot, name);
    return name;
  }
}
