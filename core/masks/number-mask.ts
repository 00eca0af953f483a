import { abs, type Decimal, pow10, rescale } from '../values/decimal.ts';
import { isOneOf, type MaskCharacter, maskCharacters, MaskProblem, textOf } from './tokens.ts';

/** A numeric mask taken apart, from left to right. */
export interface NumberPicture {
  readonly fill: string;
  /** `S` or `N`, which stay at the left edge. */
  readonly fixedSign: string;
  readonly prefix: string;
  /** `+` or `-`, which print next to the first digit. */
  readonly floatingSign: string;
  readonly whole: readonly MaskCharacter[];
  /** The point and what follows it, up to the last digit. */
  readonly fraction: readonly MaskCharacter[];
  readonly suffix: string;
  readonly trailingSign: string;
  readonly digits: number;
  readonly decimals: number;
}

function isDigit(character: MaskCharacter | undefined): boolean {
  return isOneOf(character, '9Z');
}

/** What a spreadsheet's `#,##0.00` is here. */
function fromSpreadsheet(mask: string): string | undefined {
  if (!/[#0]/.test(mask)) return undefined;
  return mask
    .replace(/\..*/s, (decimals) => decimals.replaceAll('#', '9'))
    .replaceAll('#', 'Z')
    .replaceAll('0', '9');
}

export function numberPicture(mask: string): NumberPicture {
  const rest = maskCharacters(mask, '9Z');
  if (!rest.some(isDigit)) throw new MaskProblem('needs a 9 or a Z to show a number', fromSpreadsheet(mask));
  const fixedSign = isOneOf(rest[0], 'SN') ? textOf(rest.splice(0, 1)) : '';
  const fill = fixedSign || isOneOf(rest[0], '9Z+-.') ? ' ' : textOf(rest.splice(0, 1));
  const trailingSign = isOneOf(rest.at(-1), '+-') ? textOf(rest.splice(-1)) : '';
  const suffix = textOf(rest.splice(rest.findLastIndex(isDigit) + 1));

  const start = rest.findIndex(
    (character, i) => isDigit(character) || (isOneOf(character, '.') && isDigit(rest[i + 1])),
  );
  const leading = rest.splice(0, start);
  const signAt = fixedSign ? -1 : leading.findIndex((character) => isOneOf(character, '+-'));
  const floatingSign = signAt < 0 ? '' : textOf(leading.splice(signAt, 1));
  if (floatingSign && isOneOf(leading[signAt], floatingSign)) {
    // In --,--9 the further signs are digit positions that the sign floats through.
    const positions = leading.splice(signAt);
    rest.unshift(...positions.map((each) => (isOneOf(each, floatingSign) ? { text: 'Z', quoted: false } : each)));
  }

  const point = rest.findIndex((character) => isOneOf(character, '.'));
  const fraction = point < 0 ? [] : rest.splice(point);
  if (fraction.some((character) => isOneOf(character, 'Z'))) {
    if (/\..*,9/s.test(mask))
      throw new MaskProblem('groups with a period, but that is the decimal point; put it in apostrophes to insert one');
    const fix = mask.replace(/\..*/s, (decimals) => decimals.replaceAll('Z', '9'));
    throw new MaskProblem('has a Z after the decimal point, where only 9 may stand', fix);
  }
  const [digits, decimals] = [rest.filter(isDigit).length, fraction.filter(isDigit).length];
  const prefix = textOf(leading);
  return { fill, fixedSign, prefix, floatingSign, whole: rest, fraction, suffix, trailingSign, digits, decimals };
}

export function showsSign(picture: NumberPicture): boolean {
  return Boolean(picture.fixedSign || picture.floatingSign || picture.trailingSign);
}

/** Adds digit positions on the left, going on with the mask's grouping, until `digits` fit. */
export function widened(picture: NumberPicture, digits: number): NumberPicture {
  const whole = [...picture.whole];
  const last = whole.findLastIndex((character) => !isDigit(character));
  const separator = last >= 0 && whole.length - last === 4 ? whole[last] : undefined;
  for (let count = picture.digits; count < digits; count++) {
    if (separator && whole.findIndex((character) => !isDigit(character)) >= 3) whole.unshift(separator);
    whole.unshift({ text: 'Z', quoted: false });
  }
  return { ...picture, whole, digits: Math.max(digits, picture.digits) };
}

/** Takes away the digit positions that a field lacks, on either side of the point. */
export function shrunk(picture: NumberPicture, digits: number, decimals: number): NumberPicture {
  const places = (characters: readonly MaskCharacter[]): number[] =>
    characters.flatMap((each, i) => (isDigit(each) ? [i] : []));
  const { whole, fraction } = picture;
  return {
    ...picture,
    whole: digits < picture.digits ? whole.slice(places(whole)[picture.digits - digits] ?? whole.length) : whole,
    fraction: decimals < picture.decimals ? fraction.slice(0, (places(fraction)[decimals - 1] ?? 0) + 1) : fraction,
    digits: Math.min(digits, picture.digits),
    decimals: Math.min(decimals, picture.decimals),
  };
}

export function withDecimalComma(picture: NumberPicture): NumberPicture {
  const swapped = (character: MaskCharacter): MaskCharacter =>
    isOneOf(character, '.,') ? { ...character, text: character.text === '.' ? ',' : '.' } : character;
  return { ...picture, whole: picture.whole.map(swapped), fraction: picture.fraction.map(swapped) };
}

function signText(sign: string, negative: boolean): string {
  if (!sign) return '';
  return negative ? '-' : sign === '+' || sign === 'S' ? '+' : ' ';
}

/** With `cuts`, surplus digits at either end are left out, where otherwise they are rounded or print as stars. */
export function printNumber(picture: NumberPicture, value: Decimal, cuts = false): string {
  const units = rescale(value, picture.decimals, !cuts);
  const count = picture.digits + picture.decimals;
  const digits = String(cuts ? abs(units) % pow10(count) : abs(units)).padStart(count, '0');
  const negative = units < 0n;
  let [at, suppressed, body] = [0, 0, ''];
  for (const character of picture.whole) {
    const text = isDigit(character) ? digits[at++] : character.text;
    const prints = body !== '' || isOneOf(character, '9') || (isDigit(character) && text !== '0');
    if (prints) body += text;
    else suppressed++;
  }
  for (const character of picture.fraction) body += isDigit(character) ? digits[at++] : character.text;

  const sign = (kind: string): string => (kind && !body ? ' ' : signText(kind, negative));
  const floating = picture.floatingSign && sign(picture.floatingSign).replace(' ', picture.fill);
  const left = sign(picture.fixedSign) + picture.prefix + picture.fill.repeat(suppressed) + floating;
  const text = left + body + picture.suffix + sign(picture.trailingSign);
  return digits.length > count ? '*'.repeat([...text].length) : text;
}
