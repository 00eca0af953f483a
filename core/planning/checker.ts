import { type Diagnostic, error, type Place, warning } from '../diagnostics/diagnostic.ts';
import { type Options } from '../document/schema.ts';
import { type Slot } from './plan.ts';
import { type Entry, type Mention, type Scope } from './scope.ts';
import { SYSTEM_VARIABLES } from './system-variables.ts';

/** What every part of planning shares: the names in scope, and the diagnostics so far. */
export class Checker {
  readonly scope: Scope;
  readonly options: Options;
  readonly diagnostics: Diagnostic[];
  /** An entry that is missing here had a fault of its own, which is already reported. */
  readonly slots: Map<Entry, Slot>;
  /** The slots that the calculation or the logic gives a value. */
  readonly assigned = new Set<Slot>();

  constructor(scope: Scope, slots: ReadonlyMap<Entry, Slot>, options: Options, diagnostics: Diagnostic[]) {
    this.scope = scope;
    this.slots = new Map(slots);
    this.options = options;
    this.diagnostics = diagnostics;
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

  slotOf(entry: Entry | undefined): Slot | undefined {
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

  /** A slot that is used as one value for each record. A repeating field can only be printed and totalled. */
  single<T extends Slot>(slot: T | undefined, place: Place): T | undefined {
    if (!slot?.dimensions) return slot;
    return this.error(
      'not-available',
      `${slot.name} repeats. This release can print and total its occurrences, but not use them here.`,
      place,
    );
  }

  slot(mention: Mention): Slot | undefined {
    return this.single(this.slotOf(this.entry(mention)), mention);
  }
}
