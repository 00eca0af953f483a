import { type Path } from '../diagnostics/diagnostic.ts';
import { quoted } from '../diagnostics/wording.ts';
import { type WorksheetRow } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { compileMask } from '../masks/mask.ts';
import { numberPicture } from '../masks/number-mask.ts';
import { isOneOf, MaskProblem } from '../masks/tokens.ts';
import { formatName, isNumeric } from '../values/format.ts';
import { type Checker } from './checker.ts';
import { type Output, type Slot } from './plan.ts';
import { fileOf } from './walk.ts';

function checkMask(checker: Checker, mask: string, slot: Slot, path: Path): void {
  try {
    if (compileMask(mask, slot.format, checker.options).decimals === undefined) return;
    const { fill, whole } = numberPicture(mask);
    if (/\p{L}/u.test(fill) || (fill !== ' ' && !isOneOf(whole[0], 'Z'))) {
      const message = `The ${fill} that starts the mask ${quoted(mask)} only fills suppressed zeros. To print it, start the mask with ^.`;
      checker.warn('mask-fill', message, { path }, `^${mask}`);
    }
  } catch (thrown) {
    if (!(thrown instanceof MaskProblem)) throw thrown;
    const hint = thrown.fix ? ` Did you mean ${thrown.fix}?` : '';
    checker.error(
      'bad-mask',
      `The mask ${quoted(mask)} of ${slot.name} (${formatName(slot.format)}) ${thrown.message}.${hint}`,
      { path },
      thrown.fix,
    );
  }
}

/** A worksheet row's output definition, over what the file's dictionary says. */
export function checkOutput(
  checker: Checker,
  { row, path }: { row: WorksheetRow; path: Path },
  slot: Slot,
  name: string,
): Output {
  const usual = {
    ...(isNumeric(slot.format) && checker.options),
    suppressIdentical: checker.options.suppressIdentical,
  };
  const { seq: sequence, length, decimals } = row;
  const { sign = usual.sign, suppressIdentical = usual.suppressIdentical, printZero = usual.printZero } = row;
  const formless = checker.isFormless(slot);
  const mask = formless ? undefined : (row.mask ?? slot.mask) || undefined;
  const file = row.mask === undefined ? fileOf(slot) : undefined;
  if (mask !== undefined) checkMask(checker, mask, slot, file ? ['files', file.name, 'fields'] : [...path, 'mask']);
  for (const key of ['decimals', 'sign', 'printZero'] as const) {
    if (row[key] === undefined || isNumeric(slot.format) || formless) continue;
    checker.error('type-mismatch', `${key} is for numbers, but ${slot.name} is ${formatName(slot.format)}.`, {
      path: [...path, key, KEY_OF],
    });
  }
  const across = row.direction === 'across' || undefined;
  const heading = row.heading ?? slot.heading ?? (name.startsWith(`${slot.name}_`) ? slot.name : name);
  return { name, heading, sequence, mask, length, decimals, sign, suppressIdentical, printZero, across, path };
}
