import { fault, type Place } from '../../diagnostics/diagnostic.ts';
import { grouped, quoted } from '../../diagnostics/wording.ts';
import { type Expression, type Slot } from '../../planning/plan.ts';
import { isMoment } from '../../planning/types.ts';
import { type DateOrder, dateText, FIRST_DAY, LAST_DAY, TENTHS_PER_DAY, timeText } from '../../values/calendar.ts';
import { type Collation } from '../../values/collation.ts';
import { decimalText, floatDecimal, fractionFloat, parseDecimal, pow10, rescale } from '../../values/decimal.ts';
import { decimalsOf } from '../../values/format.ts';
import { type Frame } from '../frame.ts';
import { type Tally } from '../tally.ts';
import { type Fraction, Fractions, type Integer, isWide, MAX_WORKING_DIGITS, spelled } from './fractions.ts';
import { isEmpty } from './holding.ts';
import { type Kernel } from './kernel.ts';
import { type Variables } from './variables.ts';

/** Hears of a calculated value that does not fit its field. `index` is a position in `frame`. */
export type Misfit = (frame: Frame, index: number, target: Slot, message: () => string) => void;

/** What a loop needs besides its statements. */
export interface Setting {
  readonly frame: Frame;
  readonly tally: Tally;
  readonly collation: Collation;
  readonly dates?: DateOrder;
  /** A link or 1:n lookup may make this many records, or as many as its larger file has. */
  readonly maxRecords: number;
  /** For some statements, where to count the records that reach them, if they are lookups, and those that pass them. */
  readonly counts?: ReadonlyMap<object, Float64Array>;
  /** With it, a value that does not fit neither ends the run nor is cut in silence. */
  readonly misfit?: Misfit;
  /** What a passed limit is blamed on. */
  readonly place: Place;
  /** Each `PERCENT` whose total is known, as the division that it comes to. */
  readonly percents?: ReadonlyMap<Expression, Expression>;
}

/** Above anything that `VAL` or a float can give. */
const UNBOUNDED = 10n ** 1400n;
const MAX_TEXT = 1 << 24;

function tooManyDigits(record: string): string {
  return `In ${record}, an exact result passes the limit of ${grouped(MAX_WORKING_DIGITS)} digits on its way. Store a part of it in a field first.`;
}

const MATH: Readonly<Record<string, ((x: number) => number) | undefined>> = {
  ABS: Math.abs,
  ATN: Math.atan,
  COS: Math.cos,
  EXP: Math.exp,
  FRAC: (x) => x - Math.trunc(x),
  INT: Math.trunc,
  LOG: Math.log,
  SGN: Math.sign,
  SIN: Math.sin,
  SQRT: (x) => Math.sqrt(Math.abs(x)),
  TAN: Math.tan,
};

/** A quotient as text: exact if its decimals end, else as a float would show it. */
export function fractionText(top: bigint, bottom: bigint): string {
  for (let scale = 0; scale <= 38; scale++) {
    if ((top * pow10(scale)) % bottom === 0n) return decimalText((top * pow10(scale)) / bottom, scale);
  }
  return String(fractionFloat(top, bottom));
}

export function checkedDateText(day: number, order?: DateOrder): string | undefined {
  return day >= FIRST_DAY && day <= LAST_DAY ? dateText(day, order) : undefined;
}

/** A time of day that passes midnight starts again, as it does in a field. */
export function checkedTimeText(time: number, order?: DateOrder): string | undefined {
  const day = Math.floor(time / TENTHS_PER_DAY);
  if (day < 0 || day > LAST_DAY) return undefined;
  return timeText(day < FIRST_DAY ? time % TENTHS_PER_DAY : time, order, ' ');
}

/** Emits the code that works out an expression, as a fraction, a float or a string. */
export class Expressions {
  readonly kernel: Kernel;
  readonly variables: Variables;
  readonly setting: Setting;
  readonly fractions: Fractions;

  constructor(kernel: Kernel, variables: Variables, setting: Setting) {
    this.kernel = kernel;
    this.variables = variables;
    this.setting = setting;
    this.fractions = new Fractions(kernel, () => this.failure('limit', setting.place, tooManyDigits));
  }

  /** Code that calls one of our functions. */
  call(work: (...values: never[]) => unknown, ...operands: string[]): string {
    return `${this.kernel.parameter(work)}(${operands.join(', ')})`;
  }

  /** Code that stops the run. `message` gets the record's name and the operands. */
  failure<T extends unknown[]>(
    code: string,
    place: Place | undefined,
    message: (record: string, ...values: T) => string,
    ...operands: string[]
  ): string {
    const fail = (index: number, ...values: T): never => {
      throw fault(code, message(this.setting.frame.recordName(index), ...values), place);
    };
    return `${this.kernel.parameter(fail)}(${['i', ...operands].join(', ')})`;
  }

  /** When a value is empty: a field's own emptiness, or that of any date in a calculation. */
  emptyWhen(expression: Expression, inside = false): string | undefined {
    if (expression.op === 'empty') return inside ? undefined : 'true';
    if (expression.op === 'field') {
      return inside && !isMoment(expression.type) ? undefined : isEmpty(this.variables.read(expression.slot));
    }
    const operands =
      'left' in expression ? [expression.left, expression.right] : 'operand' in expression ? [expression.operand] : [];
    const cases = new Set(operands.flatMap((operand) => this.emptyWhen(operand, true) ?? []));
    return cases.size ? [...cases].join(' || ') : undefined;
  }

  private onZero(place?: Place): string {
    const { tally, frame } = this.setting;
    return this.call(tally.counter('division-by-zero', 'A division by zero gave 0', frame, place), 'i');
  }

  private percent(expression: Expression): Expression {
    const division = this.setting.percents?.get(expression);
    if (!division) throw new Error('PERCENT was compiled before its total was known');
    return division;
  }

  /** Empty counts as zero here. */
  exact(expression: Expression): Fraction {
    const { fractions, kernel } = this;
    // INT and SGN of a float may be added to a date.
    if (expression.type === 'float') return { top: this.floatUnits(expression, 0, false), scale: 0 };
    const whole = (value: Fraction): Fraction => ({ top: fractions.units(value, 0, false), scale: 0 });
    const day: () => Fraction = () => ({ top: fractions.constant(BigInt(TENTHS_PER_DAY)), scale: 0 });
    switch (expression.op) {
      case 'field': {
        const { code, holding, bound, isFilled } = this.variables.read(expression.slot);
        const value = isFilled
          ? code
          : holding !== 'wide'
            ? `${code} || 0`
            : isWide(bound)
              ? `${code} ?? 0n`
              : `Number(${code})`;
        return { top: { code: kernel.hold(value), bound }, scale: decimalsOf(expression.slot.format) };
      }
      case 'number':
        return { top: fractions.constant(expression.value.units), scale: expression.value.scale };
      case 'empty':
        return { top: fractions.constant(0n), scale: 0 };
      case '+':
      case '-':
        return fractions.sum(expression.op, this.exact(expression.left), this.exact(expression.right));
      case '*':
        return fractions.multiply(this.exact(expression.left), this.exact(expression.right));
      case '/':
        return fractions.divide(
          this.exact(expression.left),
          this.exact(expression.right),
          this.onZero(expression.place),
        );
      case 'ABS':
        return fractions.absolute(this.exact(expression.operand));
      case 'SGN':
        return { top: fractions.sign(this.exact(expression.operand)), scale: 0 };
      case 'INT':
        return whole(this.exact(expression.operand));
      case 'FRAC': {
        const value = this.exact(expression.operand);
        return fractions.sum('-', value, whole(value));
      }
      case 'day':
        return whole({ ...this.exact(expression.operand), bottom: day().top });
      case 'clock': {
        const time = this.exact(expression.operand);
        return fractions.sum('-', time, fractions.multiply(whole({ ...time, bottom: day().top }), day()));
      }
      case 'VAL':
        return this.numberIn(this.text(expression.operand), expression.place);
      case 'PERCENT':
        return this.exact(this.percent(expression));
      default:
        throw new TypeError(`${expression.op} is not exact`);
    }
  }

  /** A float in units of `10^-scale`, by way of its shortest decimal. */
  floatUnits(expression: Expression, scale: number, rounded: boolean): Integer {
    const convert = (float: number): bigint => rescale(floatDecimal(float), scale, rounded);
    return { code: this.kernel.hold(this.call(convert, this.float(expression))), bound: UNBOUNDED };
  }

  private numberIn(text: string, place?: Place): Fraction {
    const { kernel } = this;
    const decimal = kernel.hold(this.call((value: string) => parseDecimal(value.trim() || '0'), text));
    const message = (record: string, value: string): string =>
      `In ${record}, VAL was given ${quoted(value)}, which is not a number.`;
    kernel.emit(`if (!${decimal}) ${this.failure('not-a-number', place, message, text)};`);
    const bottom = kernel.hold(this.call(pow10, `${decimal}.scale`));
    return {
      top: { code: kernel.hold(`${decimal}.units`), bound: UNBOUNDED },
      bottom: { code: bottom, bound: UNBOUNDED },
      scale: 0,
    };
  }

  float(expression: Expression): string {
    const { kernel } = this;
    if (expression.type !== 'float') return this.fractions.float(this.exact(expression));
    if (expression.op === 'float') return kernel.parameter(expression.value);
    if (expression.op === 'field') return kernel.hold(`${this.variables.read(expression.slot).code} || 0`);
    if (expression.op === 'PERCENT') return this.float(this.percent(expression));
    const math = MATH[expression.op];
    let result: string;
    let operand = '0';
    if ('left' in expression) {
      const [left, right] = [this.float(expression.left), this.float(expression.right)];
      result = `${left} ${expression.op} ${right}`;
      if (expression.op === '/') result = `${right} === 0 ? (${this.onZero(expression.place)}, 0) : ${result}`;
    } else if ('operand' in expression && math) result = this.call(math, (operand = this.float(expression.operand)));
    else throw new TypeError(`${expression.op} is not a float`);
    const value = kernel.hold(result);
    const message = (record: string, given: number): string =>
      expression.op === 'LOG'
        ? `In ${record}, LOG was given ${given}, but it needs a number above zero.`
        : `In ${record}, the result is too large for a float.`;
    kernel.emit(`if (!Number.isFinite(${value})) ${this.failure('out-of-range', expression.place, message, operand)};`);
    return value;
  }

  /** Any value as text; '' if it is empty. */
  text(expression: Expression): string {
    const { kernel } = this;
    if (expression.op === 'text') return kernel.parameter(expression.value);
    if (expression.op === 'empty') return "''";
    if (expression.op === 'join') {
      const joined = kernel.hold(expression.parts.map((part) => this.text(part)).join(' + '));
      const message = (record: string): string =>
        `In ${record}, joined text passes the limit of ${MAX_TEXT} characters.`;
      kernel.emit(`if (${joined}.length > ${MAX_TEXT}) ${this.failure('limit', expression.place, message)};`);
      return joined;
    }
    if (expression.op === 'field' && (expression.type === 'text' || expression.type === 'binary')) {
      return kernel.hold(this.variables.read(expression.slot).code);
    }
    const text = kernel.hold("''", true);
    kernel.branch(`!(${this.emptyWhen(expression) ?? 'false'})`, () =>
      kernel.emit(`${text} = ${this.numberText(expression)};`),
    );
    return text;
  }

  private numberText(expression: Expression): string {
    if (expression.type === 'float') return `String(${this.float(expression)})`;
    const { dates } = this.setting;
    const value = this.exact(expression);
    if (isMoment(expression.type)) {
      const spell = expression.type === 'date' ? checkedDateText : checkedTimeText;
      const text = this.kernel.hold(this.call((count: number) => spell(count, dates), spelled(value.top, false)));
      const message = (record: string): string => `In ${record}, the result is not a date from year 1 to 9999.`;
      const place = 'place' in expression ? expression.place : undefined;
      this.kernel.emit(`if (!${text}) ${this.failure('overflow', place, message)};`);
      return text;
    }
    if (!value.bottom) return this.call(decimalText, value.top.code, String(value.scale));
    return this.call(fractionText, spelled(value.top, true), spelled(this.fractions.denominator(value), true));
  }
}
