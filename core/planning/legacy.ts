import { type Options } from '../document/schema.ts';
import { isNumeric } from '../values/format.ts';
import { type Slot } from './plan.ts';

/** The options with the defaults that `legacy` brings. A flattened report has no occurrences left to hide. */
export function withLegacyDefaults(options: Options): Options {
  if (!options.legacy) return options;
  const { collation = 'ebcdic', occurrences = options.flatten ? undefined : 1 } = options;
  return { ...options, collation, occurrences };
}

export function withLegacyZeros(slot: Slot, { legacy }: Options): Slot {
  return legacy && isNumeric(slot.format) ? { ...slot, emptyIsZero: true } : slot;
}
