import { type Diagnostic, error, type Place, warning } from '../diagnostics/diagnostic.ts';
import { type Options } from '../document/schema.ts';
import { type Subscript } from '../language/syntax.ts';
import { Flattening } from './flattening.ts';
import { subscripted } from './occurrences.ts';
import { type Slot } from './plan.ts';
import { type Entry, type Mention, type Scope } from './scope.ts';
import { SYSTEM_VARIABLES } from './system-variables.ts';
import { rootOf } from './walk.ts';

/** What every part of planning shares: the names in scope, and the diagnostics so far. */
export class Checker {
  readonly scope: Scope;
  readonly options: Options;
  readonly diagnostics: Diagnostic[];
  /** An entry that is missing here had a fault of its own, which is already reported. */
  readonly slots: Map<Entry, Slot>;
  /** The slots that the stages checked so far give a value. */
  readonly assigned = new Set<Slot>();
  readonly flattening: Flattening;
  /** The last file that is joined by the stage being checked. */
  lastFile = Infinity;

  constructor(scope: Scope, slots: ReadonlyMap<Entry, Slot>, options: Options, diagnostics: Diagnostic[]) {
    this.scope = scope;
    this.slots = new Map(slots);
    this.options = options;
    this.diagnostics = diagnostics;
    this.flattening = new Flattening(options.flatten);
  }

  /** Returns undefined, so that a check can report and give up in one line. */
  error(code: string, message: string, place: Place, fix?: string): undefined {
    this.diagnostics.push(error(code, message, { path: place.path, span: place.span, fix }));
    return undefined;
  }

  warn(code: string, message: string, place: Place, fix?: string): void {
    this.diagnostics.push(warning(code, message, { path: place.path, span: place.span, fix }));
  }

  entry(mention: Mention): Entry | undefined {
    const found = this.scope.resolve(mention);
    if (!('severity' in found)) return found;
    this.diagnostics.push(found);
    return undefined;
  }

  /** An entry's own slot, with all its occurrences even where records are flattened. */
  stored(entry: Entry | undefined): Slot | undefined {
    if (entry?.system && !this.slots.has(entry)) {
      this.slots.set(entry, {
        source: 'system',
        name: entry.name,
        format: SYSTEM_VARIABLES[entry.name].format,
        origin: 'declared',
      });
    }
    return entry && this.slots.get(entry);
  }

  /** What a name stands for, with its subscripts if it has any. */
  slotOf(entry: Entry | undefined, subscripts?: readonly Subscript[], place: Place = {}): Slot | undefined {
    const slot = this.stored(entry);
    if (!slot || !subscripts) return slot && this.flattening.of(slot);
    const some = subscripted(this, slot, subscripts, place);
    return some && this.flattening.part === 'report' ? this.flattening.of(some) : some;
  }

  /** A slot that is used as one value for each record. */
  single<T extends Slot>(slot: T | undefined, place: Place): T | undefined {
    if (!slot?.dimensions) return slot;
    const { name, dimensions } = rootOf(slot);
    const example = `${slot.source === 'subfield' ? slot.name : name}(${dimensions === 2 ? '1,1' : 1})`;
    const message = `${slot.name} repeats, but one value is needed here. Pick an occurrence, as in ${example}, or make a record of each with options.flatten.`;
    return this.error('repeating-field', message, place);
  }

  /** The slot of a name outside the editors, such as `SALARY` or `SALARY(2)`. It may repeat. */
  mentioned(mention: Mention): Slot | undefined {
    return this.slotOf(this.entry(mention), this.scope.subscripts(mention), mention);
  }

  slot(mention: Mention): Slot | undefined {
    return this.single(this.mentioned(mention), mention);
  }

  /** Whether a slot is a column without a single value, and so without a format to go by. */
  isFormless(slot: Slot): boolean {
    const root = rootOf(slot);
    return (
      slot.origin === 'unknown' && !this.assigned.has(root) && (root.source !== 'flat' || this.isFormless(root.of))
    );
  }
}
