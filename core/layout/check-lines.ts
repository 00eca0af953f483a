import { compileMask } from '../masks/mask.ts';
import { MaskProblem } from '../masks/tokens.ts';
import { characterCount } from '../values/characters.ts';
import { decimalsOf, isNumeric } from '../values/format.ts';
import { type PlannedItem } from './check-item.ts';
import { type ElementContext, type PlannedValue } from './check-value.ts';
import { isValue, type Piece } from './design.ts';
import { linesOfItem } from './elements.ts';
import { logoLength } from './logo.ts';
import { placeItems } from './place.ts';
import { claimOf, overlapErrors, widthErrors } from './room.ts';

/** A text that has less room than this is not wrapped into it, but said to overlap. */
const NARROWEST_TEXT = 6;

/** The least that a field needs, whatever its values. */
function leastWidth({ slot: { format }, output, function: name, key }: PlannedValue): number {
  if (output.mask !== undefined && isNumeric(format)) {
    try {
      return characterCount(compileMask(output.mask, format).print(format.type === 'F' ? 0 : 0n));
    } catch (thrown) {
      if (!(thrown instanceof MaskProblem)) throw thrown;
    }
  }
  if (name?.endsWith('CNT') || key !== undefined || output.mask !== undefined) return 1;
  if (format.type === 'D') return 10;
  if (format.type === 'A') return Math.min(NARROWEST_TEXT, output.length ?? format.length ?? 1);
  const decimals = output.decimals ?? decimalsOf(format);
  return decimals ? decimals + 2 : 1;
}

function widthOf({ spec, pieces, logo }: PlannedItem): number {
  if (logo) return logoLength(logo, linesOfItem(spec));
  const text = pieces.map((piece) =>
    typeof piece === 'string' ? piece : ' '.repeat(isValue(piece) ? leastWidth(piece) : 1),
  );
  const width = text
    .join('')
    .split('\n')
    .reduce((most, line) => Math.max(most, characterCount(line)), 1);
  return spec.dynamic || spec.heading ? Math.min(width, NARROWEST_TEXT) : width;
}

function numbersOccurrences(piece: Piece<PlannedValue>): boolean {
  return typeof piece !== 'string' && !isValue(piece) && piece.variable === '*OCCURRENCE';
}

/** Reports the items of an element that no values could give room to. */
export function checkLines({ checker, element }: ElementContext, items: readonly PlannedItem[]): void {
  const claims = items.map((item) => {
    const width = widthOf(item);
    // At the edge of the page a text wraps, but beside another item it was meant to fit.
    const firm = item.spec.text === undefined ? width : Math.min(width, NARROWEST_TEXT);
    return claimOf(item, [width, firm, width], element.kind === 'list');
  });
  const whole = claims.map((claim) => ({
    ...claim,
    widths: [claim.widths[0], claim.widths[0], claim.widths[0]] as const,
  }));
  checker.diagnostics.push(...overlapErrors(items, placeItems(whole, Infinity, false)));
  // A width that depends on the values is reported once they are known.
  if (items.every(({ spec, pieces }) => spec.length ?? !pieces.some(isValue)))
    checker.diagnostics.push(
      ...widthErrors(items, placeItems(claims, checker.options.lineSize ?? Infinity, false), checker.options),
    );

  for (const { pieces, line, path } of items.filter((item) => item.pieces.some(numbersOccurrences))) {
    const repeats = ({ spec, pieces: [first], line: own }: PlannedItem): boolean =>
      own === line &&
      spec.field !== undefined &&
      isValue(first) &&
      !first.function &&
      !first.output.across &&
      Boolean(first.slot.dimensions ?? checker.isFormless(first.slot));
    if (items.some(repeats) && pieces.every((piece) => typeof piece === 'string' || numbersOccurrences(piece)))
      continue;
    const message =
      '*OCCURRENCE numbers the occurrences of a repeating field that prints down on its line, and has no other value in its text.';
    checker.error('bad-item', message, { path });
  }
}
