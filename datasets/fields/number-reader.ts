import { decimalText, type Format, MAX_DIGITS } from '../../core/index.ts';
import { type Affix, isAccountingZero, NO_AFFIX, readAffix } from './number-affix.ts';
import { type DecimalMark, type Doubt, LONGEST_VALUE, shortText, type Spelling } from './spelling.ts';

const [BLANK, APOSTROPHE, PLUS, COMMA, MINUS, POINT, ZERO] = [32, 39, 43, 44, 45, 46, 48];
const MAX_KNOWN_AFFIXES = 24;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/** The length of a sign that may part thousands: ASCII, a no-break or thin blank, or a curly apostrophe. */
function separatorLength(bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte === COMMA || byte === POINT || byte === BLANK || byte === APOSTROPHE) return 1;
  if (byte === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  const last = byte === 0xe2 && bytes[at + 1] === 0x80 ? bytes[at + 2] : 0;
  return last === 0xaf || last === 0x89 || last === 0x99 ? 3 : 0;
}

function holdsAt(bytes: Uint8Array, from: number, to: number, part: Uint8Array): boolean {
  if (to - from !== part.length) return false;
  for (let i = 0; i < part.length; i++) if (bytes[from + i] !== part[i]) return false;
  return true;
}

/**
 * Reads one column's numbers as people write them, and keeps what they show about the column. It works on
 * UTF-8, so that a million amounts need no strings.
 */
export class NumberReader {
  /** The last number without its decimal mark, exact up to 15 digits; and its digits after the mark. */
  units = 0;
  places = 0;
  /** The most digits before and after the mark so far. */
  digits = 0;
  decimals = 0;
  private point: number;
  private readonly spelling: Spelling;
  private readonly declared: boolean;
  private readonly known: { before: Uint8Array; after: Uint8Array; affix: Affix }[] = [];
  private affix = NO_AFFIX;
  private first = 0;
  private end = 0;
  private exponent = '';
  private float = false;
  /** The first value that only this mark reads, and the first that the other reads differently. */
  private settledAt = -1;
  private twoWayAt = -1;
  private twoWayComma = false;
  private unit = '';
  private bare = false;
  private mixed?: Doubt;
  /** Some value has a sign, a unit, or both groups and decimals. */
  private adorned = false;
  /** What all values have in common while they could be codes such as `(1)` or `555 123 456`; else 0. */
  private codeShape = -1;

  /** Under a `declared` format, a number may look like a code. */
  constructor(spelling: Spelling, declared: boolean, mark: DecimalMark = spelling.decimal ?? spelling.usual ?? '.') {
    this.spelling = spelling;
    this.declared = declared;
    this.point = mark.charCodeAt(0);
  }

  get mark(): DecimalMark {
    return this.point === COMMA ? ',' : '.';
  }

  /** The mark, if some value allows no other. */
  get settledMark(): DecimalMark | undefined {
    return this.settledAt < 0 ? undefined : this.mark;
  }

  get format(): Format {
    return this.float ? { type: 'F', bytes: 8 } : { type: 'N', digits: this.digits, decimals: this.decimals };
  }

  /** Whether the numbers are more likely telephone numbers, references or the like. */
  get areCodes(): boolean {
    return !this.declared && this.codeShape > 0;
  }

  /** Counts in plain numbers that were read elsewhere. It errs towards doubt. */
  includePlain(digits: number, decimals: number): void {
    if (!digits) return;
    [this.digits, this.decimals, this.bare, this.codeShape] = [digits, decimals, true, 0];
    if (decimals === 3) [this.twoWayAt, this.twoWayComma] = [0, this.point === COMMA];
    else if (decimals) this.settledAt = 0;
  }

  /** Reads the value at `index` of the column, or returns false. The first with a mark may change the mark. */
  read(bytes: Uint8Array, from: number, to: number, index: number): boolean {
    if (to < from || to - from > LONGEST_VALUE) return false;
    if (this.parse(bytes, from, to, index)) return true;
    if (this.spelling.decimal || this.settledAt >= 0 || this.twoWayAt >= 0) return false;
    this.point = COMMA + POINT - this.point;
    if (this.parse(bytes, from, to, index)) return true;
    this.point = COMMA + POINT - this.point;
    return false;
  }

  /** The last number as we would write it. */
  plain(bytes: Uint8Array): string {
    const digits = shortText(bytes, this.first, this.end).replace(/\D/g, '');
    return (this.affix.negative ? '-' : '') + decimalText(BigInt(digits), this.places) + this.exponent;
  }

  /** Set if the column could as well be read with the other mark. */
  markDoubt(): Doubt | undefined {
    const { decimal, usual, pointInDoubt } = this.spelling;
    if (this.twoWayAt < 0 || this.settledAt >= 0 || decimal || usual === this.mark) return undefined;
    const problem = this.twoWayComma
      ? 'may have a comma between thousands. Set decimal to "." if so, or else to ","'
      : 'may have a point between thousands. Set decimal to "," if so, or else to "."';
    return this.twoWayComma || pointInDoubt ? { at: this.twoWayAt, problem } : undefined;
  }

  /** Set if the numbers cannot be added up as they are. */
  unitDoubt(): Doubt | undefined {
    return this.mixed;
  }

  /** The first value that is read with a decimal comma, if that could as well part a list such as 1,2. */
  surprise(): number | undefined {
    const expected = this.spelling.decimal ?? this.spelling.commaExpected;
    return this.settledMark === ',' && !expected && !this.adorned && !this.declared ? this.settledAt : undefined;
  }

  // One long function, because its dozen findings stay in registers.
  private parse(bytes: Uint8Array, from: number, to: number, index: number): boolean {
    const { point } = this;
    let at = from;
    while (at < to && !isDigit(bytes[at])) at++;
    if (at === to) return this.parseZero(shortText(bytes, from, to));
    // A point after a letter ends an abbreviation.
    if (at > from && bytes[at - 1] === point && (at - 1 === from || bytes[at - 2] < 97 || bytes[at - 2] > 122)) at--;
    const first = at;
    let units = 0;
    let whole = 0;
    let groups = 0;
    let separator = 0;
    let size = 0;
    let run: number;
    for (;;) {
      for (run = 0; at < to && isDigit(bytes[at]); run++) units = units * 10 + (bytes[at++] - ZERO);
      whole += run;
      const length = at < to && bytes[at] !== point ? separatorLength(bytes, at) : 0;
      if (!length || at + length >= to || !isDigit(bytes[at + length])) break;
      // The Indian way has twos before the last three.
      if (groups === 0 ? run < 1 || run > 3 || bytes[first] === ZERO : bytes[at] !== separator) return false;
      if (groups === 1) size = run === 2 && separator === COMMA && whole <= 4 ? 2 : 3;
      if (groups > 0 && run !== size) return false;
      separator = bytes[at];
      groups++;
      at += length;
    }
    if (groups && run !== 3) return false;
    const marked = at < to && bytes[at] === point;
    let places = 0;
    if (marked) for (at++; at < to && isDigit(bytes[at]); places++) units = units * 10 + (bytes[at++] - ZERO);
    if (marked && !places && point === COMMA) return false;
    const end = at;
    if (at + 1 < to && (bytes[at] | 32) === 101 && !groups) {
      const start = at + (bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? 2 : 1);
      for (let next = start; next < to && next < start + 3 && isDigit(bytes[next]);) at = ++next;
    }
    const affix = first === from && at === to ? NO_AFFIX : this.affixOf(bytes, from, first, at, to);
    if (!affix) return false;
    const { unit, sign } = affix;
    const exponent = at > end ? shortText(bytes, end, at) : '';
    const percent = unit === '%' ? 2 : 0;
    const digits = Math.max(this.digits, whole - percent, 1);
    const decimals = Math.max(this.decimals, places + percent);
    if (!this.declared) {
      // A code would lose its leading zero, and a telephone number its plus.
      if ((whole > 1 && bytes[first] === ZERO) || (sign === '+' && whole > 8 && !marked)) return false;
      if (!exponent && !this.float && digits + decimals > MAX_DIGITS) return false;
    }
    this.affix = affix;
    this.first = first;
    this.end = end;
    this.exponent = exponent;
    this.places = places + percent;
    if (exponent && !this.declared) {
      // Beyond a float's range, a code such as 7E400 would become infinity or zero.
      const float = Number(this.plain(bytes));
      if (!Number.isFinite(float) || (float === 0 && units !== 0)) return false;
    }
    this.units = affix.negative ? 0 - units : units;
    this.digits = digits;
    this.decimals = decimals;
    if (exponent) this.float = true;

    if (this.settledAt < 0 && (marked || separator === COMMA || separator === POINT)) {
      const twoWay = marked
        ? !groups && places === 3 && whole > 0 && whole <= 3 && bytes[first] !== ZERO && !exponent
        : groups === 1 && !(separator === COMMA && /^[$£¥₹]$/.test(unit));
      if (!twoWay) this.settledAt = index;
      else if (this.twoWayAt < 0) [this.twoWayAt, this.twoWayComma] = [index, (marked ? point : separator) === COMMA];
    }
    if (unit || affix.negative || (marked && groups)) this.adorned = true;
    if (this.codeShape) {
      const isPhone = whole >= 9 && !affix.negative && (separator === BLANK || separator === POINT);
      const shape = marked || unit ? 0 : isPhone ? whole : !groups && (sign === '(' || sign === '-') ? 1 : 0;
      this.codeShape = this.codeShape < 0 || this.codeShape === shape ? shape : 0;
    }
    if (unit ? unit !== this.unit : units !== 0 && !this.bare) this.noteUnit(unit, index);
    return true;
  }

  private parseZero(text: string): boolean {
    if (!isAccountingZero(text)) return false;
    [this.units, this.places, this.first, this.end] = [0, 0, 0, 0];
    [this.affix, this.exponent, this.digits] = [NO_AFFIX, '', Math.max(1, this.digits)];
    return true;
  }

  private noteUnit(unit: string, at: number): void {
    const [earlier, wasBare] = [this.unit, this.bare];
    this.unit ||= unit;
    this.bare ||= !unit;
    if (unit && earlier) this.mixed ??= { at, problem: `is in ${unit} while others are in ${earlier}` };
    else if (this.unit === '%' && this.bare)
      this.mixed ??= { at, problem: wasBare ? 'is a percentage while others are not' : 'has no % while others do' };
  }

  /** A column has only a few affixes, so each is worked out once. */
  private affixOf(bytes: Uint8Array, from: number, first: number, end: number, to: number): Affix | undefined {
    while (from < first && bytes[from] === BLANK) from++;
    while (to > end && bytes[to - 1] === BLANK) to--;
    for (const { before, after, affix } of this.known)
      if (holdsAt(bytes, from, first, before) && holdsAt(bytes, end, to, after)) return affix;
    const affix = readAffix(shortText(bytes, from, first), shortText(bytes, end, to));
    if (affix && this.known.length < MAX_KNOWN_AFFIXES)
      this.known.push({ before: bytes.subarray(from, first), after: bytes.subarray(end, to), affix });
    return affix;
  }
}
