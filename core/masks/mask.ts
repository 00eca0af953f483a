import { TENTHS_PER_DAY } from '../values/calendar.ts';
import { characterCount } from '../values/characters.ts';
import { codepage } from '../values/codepage.ts';
import { abs, type Decimal, floatDecimal, pow10, rescale } from '../values/decimal.ts';
import { decimalsOf, digitsOf, type Format, kindOf } from '../values/format.ts';
import { type Value } from '../values/value.ts';
import { datePrinter } from './date-mask.ts';
import { printHex } from './hex-mask.ts';
import { numberPicture, printNumber, showsSign, shrunk, widened, withDecimalComma } from './number-mask.ts';
import { printText, textPicture } from './text-mask.ts';
import { isOneOf, maskCharacters, MaskProblem } from './tokens.ts';

/** What a mask fails to show of a value. */
export type MaskLoss = 'overflow' | 'digits' | 'sign' | 'cut' | 'codepage';

export interface Mask {
  readonly print: (value: NonNullable<Value>) => string;
  /** Missing if every value prints whole. */
  readonly loss?: (value: NonNullable<Value>) => MaskLoss | undefined;
  /** The decimals of a numeric mask; other masks have none. */
  readonly decimals?: number;
}

export interface MaskOptions {
  readonly language?: string;
  readonly codepage?: string;
  /** With a comma, the point and the commas among a mask's digits print as each other. */
  readonly decimal?: string;
  /** A numeric mask shrinks to the format's digits, and cuts those that it has no place for. */
  readonly legacy?: boolean;
  /** Grow a numeric mask to this many digits before the point, as totals need. */
  readonly digits?: number;
}

function numberMask(text: string, format: Format, { digits = 0, decimal: mark, legacy }: MaskOptions): Mask {
  const own = numberPicture(text);
  const typed = widened(
    legacy && format.type !== 'F' ? shrunk(own, digitsOf(format), decimalsOf(format)) : own,
    digits,
  );
  const picture = mark === ',' ? withDecimalComma(typed) : typed;
  const scale = decimalsOf(format);
  const decimal = (value: NonNullable<Value>): Decimal =>
    format.type === 'F' ? floatDecimal(Number(value)) : { units: BigInt(value), scale };
  return {
    decimals: picture.decimals,
    print: (value) => printNumber(picture, decimal(value), legacy),
    loss(value) {
      const units = rescale(decimal(value), picture.decimals, !legacy);
      if (abs(units) >= pow10(picture.digits + picture.decimals)) return legacy ? 'digits' : 'overflow';
      return units < 0n && !showsSign(picture) ? 'sign' : undefined;
    },
  };
}

/** Throws a `MaskProblem` if the mask does not suit the format; planning reports those. */
export function compileMask(text: string, format: Format, options: MaskOptions = {}): Mask {
  const kind = kindOf(format);
  if (kind === 'date' || kind === 'time') {
    const print = datePrinter(text, kind === 'time', options.language ?? 'en');
    const unit = kind === 'date' ? TENTHS_PER_DAY : 1;
    return { print: (value) => print(Number(value) * unit) };
  }
  const characters = maskCharacters(text, 'H');
  if (isOneOf(characters[0], 'H')) {
    const page = codepage(options.codepage);
    const print = (value: NonNullable<Value>): string => printHex(characters, value, format, page);
    const lacks = (value: string): boolean => [...value].some((character) => page.byteOf(character) === undefined);
    return { print, loss: (value) => (kind === 'text' && lacks(String(value)) ? 'codepage' : undefined) };
  }
  if (kind === 'binary') throw new MaskProblem('must start with H to show a binary field');
  if (format.type !== 'A') return numberMask(text, format, options);
  const picture = textPicture(text);
  return {
    print: (value) => printText(picture, String(value), format.length),
    loss: (value) => (characterCount(String(value)) > picture.positions ? 'cut' : undefined),
  };
}
