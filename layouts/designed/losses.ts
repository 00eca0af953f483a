import { type Diagnostic, FanfoldError, isValue, type Result } from '../../core/index.ts';
import { type Printable } from '../cells/printer.ts';
import { bodiesOf } from '../standard/standard-layout.ts';
import { isAlwaysHidden } from './attributes.ts';
import { firstFolio } from './outline.ts';
import { partsOf } from './parts.ts';
import { printableOf } from './values.ts';

/** Everything that a layout's own items print through a mask or a length. */
export function designedPrintables(result: Result): Printable[] {
  return (result.design?.elements ?? [])
    .flatMap(({ items = [] }) => items.filter(({ spec }) => !isAlwaysHidden(spec)))
    .flatMap(({ spec, pieces }) =>
      pieces
        .filter(isValue)
        .flatMap((value) =>
          value.field.page || (value.field.mask ?? value.field.length) === undefined
            ? []
            : printableOf(value, spec, result),
        ),
    );
}

/** Warnings for designed items that have too little room. A report that cannot be laid out says so itself. */
export function roomWarnings(result: Result): readonly Diagnostic[] {
  if (result.letter || !result.design?.elements.some(({ items }) => items)) return [];
  try {
    const folio = firstFolio(result);
    const [first] = bodiesOf(result, folio);
    return partsOf(first.body, first.result, folio).warnings;
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return [];
    throw thrown;
  }
}
