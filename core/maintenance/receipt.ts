import { type Diagnostic, error, FanfoldError } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type Receipt } from './changeable.ts';

/** One line, such as `Updated 3 records in PRICES.` */
export function receiptText({ file, added, updated, deleted, repeated }: Receipt): string {
  const done =
    added && deleted
      ? `Replaced ${counted(deleted, 'record')} of ${file} with ${counted(added, 'record')}.`
      : added
        ? `Added ${counted(added, 'record')} to ${file}.`
        : updated
          ? `Updated ${counted(updated, 'record')} in ${file}.`
          : deleted
            ? `Deleted ${counted(deleted, 'record')} from ${file}.`
            : `No record of ${file} was changed.`;
  return repeated ? `${done} That was an earlier request with this key; this one changed nothing.` : done;
}

/** A strict order ends at a warning, before anything is written. */
export function refuseWarnings(strict: boolean | undefined, warnings: readonly Diagnostic[]): void {
  if (strict && warnings.length)
    throw new FanfoldError([...warnings, error('strict', 'Nothing was changed, since strict allows no warning.')]);
}
