import { type Place } from '../diagnostics/diagnostic.ts';
import { quoted } from '../diagnostics/wording.ts';
import { type ConstantSyntax } from '../language/syntax.ts';
import { codepage, hexBytes, hexText } from '../values/codepage.ts';
import { abs, parseDecimal, pow10 } from '../values/decimal.ts';
import { type Format, formatName, kindOf, MAX_DIGITS } from '../values/format.ts';
import { readValue } from '../values/value.ts';
import { type Checker } from './checker.ts';
import { type Expression } from './plan.ts';
import { timeLosses } from './time-losses.ts';
import { whole } from './types.ts';

function numberConstant(checker: Checker, text: string, place: Place): Expression | undefined {
  const value = parseDecimal(text);
  // 1.2E-3 is exact too; only what no decimal field could hold is a float.
  const fits = value && value.scale <= MAX_DIGITS && abs(value.units) < pow10(MAX_DIGITS + value.scale);
  if (value && (fits || !/e/i.test(text))) return { op: 'number', value, type: 'exact' };
  if (Number.isFinite(Number(text))) return { op: 'float', value: Number(text), type: 'float' };
  return checker.error('bad-constant', `${quoted(text)} is too large, even for a float.`, place);
}

function momentConstant(checker: Checker, { kind, value: text }: ConstantSyntax, place: Place): Expression | undefined {
  const reading = readValue(text, { type: kind === 'date' ? 'D' : 'T' }, checker.options.dates);
  if ('problem' in reading) {
    const local =
      !checker.options.dates && /^\d\d?[./]/.test(text) ? ' For other orders, set options.dates to dmy or mdy.' : '';
    return checker.error('bad-constant', `${quoted(text)} ${reading.problem}.${local}`, place);
  }
  if (reading.value === null) return { op: 'empty', type: 'any' };
  checker.diagnostics.push(...timeLosses(reading, quoted(text), place));
  return whole(Number(reading.value), kind === 'date' ? 'date' : 'time');
}

export function checkConstant(checker: Checker, constant: ConstantSyntax, place: Place): Expression | undefined {
  const { kind, value } = constant;
  switch (kind) {
    case 'empty':
      return { op: 'empty', type: 'any' };
    case 'text':
      return { op: 'text', value, type: 'text' };
    case 'number':
      return numberConstant(checker, value, place);
    case 'hex':
      if (/^([\da-f]{2})+$/i.test(value)) return { op: 'text', value: value.toUpperCase(), type: 'binary' };
      return checker.error(
        'bad-constant',
        `${quoted(value)} is not hexadecimal: write pairs of the digits 0-9 and A-F.`,
        place,
      );
    default:
      return momentConstant(checker, constant, place);
  }
}

/** A hexadecimal constant as text; anything else as it is. */
export function asText(checker: Checker, expression: Expression): Expression {
  if (expression.op !== 'text' || expression.type !== 'binary') return expression;
  return { op: 'text', value: codepage(checker.options.codepage).decode(hexBytes(expression.value)), type: 'text' };
}

/** A constant as the field that it meets would hold it: hexadecimal as text or a number, anything as binary. */
export function adaptConstant(
  checker: Checker,
  constant: Expression,
  format: Format,
  place: Place,
): Expression | undefined {
  let hex: string | undefined;
  if (constant.op === 'text' && constant.type === 'binary') hex = constant.value;
  else if (constant.op === 'text' && format.type === 'B') {
    const page = codepage(checker.options.codepage);
    const bytes = Array.from(constant.value, (character) => page.byteOf(character));
    if (bytes.every((byte) => byte !== undefined)) hex = hexText(bytes);
  } else if (
    constant.op === 'number' &&
    kindOf(format) === 'binary' &&
    constant.value.scale === 0 &&
    constant.value.units >= 0n
  ) {
    hex = constant.value.units.toString(16).toUpperCase();
  }
  if (hex === undefined || format.type === 'D' || format.type === 'T') return constant;
  if (format.type === 'A') return asText(checker, constant);
  if (format.type !== 'B' && format.type !== 'I') return whole(BigInt(`0x${hex}`));
  if (hex.replace(/^0+/, '').length > 2 * format.bytes)
    return checker.error('bad-constant', `This does not fit ${formatName(format)}.`, place);
  if (format.bytes > 4)
    return { op: 'text', value: hex.replace(/^0+/, '').padStart(2 * format.bytes, '0'), type: 'binary' };
  const signed = format.type === 'I' || format.bytes === 4;
  return whole(signed ? BigInt.asIntN(8 * format.bytes, BigInt(`0x0${hex}`)) : BigInt(`0x0${hex}`));
}
