// What people write before and after a number's digits.

export interface Affix {
  readonly negative: boolean;
  /** A currency, `%`, or nothing. */
  readonly unit: string;
  /** `+`; `(` or `-` for the negatives of a ledger; otherwise nothing. */
  readonly sign: string;
}

export const NO_AFFIX: Affix = { negative: false, unit: '', sign: '' };

const CODES =
  'AED|ARS|AUD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EUR|GBP|HKD|HUF|IDR|ILS|INR|JPY|KRW|MXN|MYR|NOK|NZD|PLN|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|ZAR';
const WORDS = `${CODES}|[Kk]r\\.?|S?Fr\\.|Rs\\.?|zł|Kč|Ft|lei|руб\\.?`;
// ¢ would make cents look like dollars. Letters need a blank before digits, or EUR100 and such codes would be amounts.
const SYMBOL = '(?:[A-Z]{1,2}(?=\\$))?(?!¢)\\p{Sc}';
const BEFORE = new RegExp(`^(?:${SYMBOL}|(?:${WORDS})(?=[ (-]))`, 'u');
const AFTER = new RegExp(`(?:${SYMBOL}|${WORDS}|[%円元])(?=[ )-]*$)`, 'u');
const SIGNS: Readonly<Record<string, Omit<Affix, 'unit'> | undefined>> = {
  '0': { negative: false, sign: '' },
  '+0': { negative: false, sign: '+' },
  '-0': { negative: true, sign: '' },
  '0-': { negative: true, sign: '-' },
  '(0)': { negative: true, sign: '(' },
};

const evened = (text: string): string => text.replace(/[−–－]/g, '-').replace(/\s+/g, ' ');

/** The meaning of the text around a number, unless it is no number with that around it. */
export function readAffix(before: string, after: string): Affix | undefined {
  const [head, tail] = [evened(before), evened(after)];
  const leading = BEFORE.exec(head.replace(/^[ (+-]+/, ''))?.[0];
  const unit = leading ?? AFTER.exec(tail)?.[0] ?? '';
  const rest = leading ? `${head.replace(unit, '')}0${tail}` : `${head}0${tail.replace(unit, '')}`;
  const sign = SIGNS[rest.replaceAll(' ', '')];
  return sign && { ...sign, unit };
}

/** A spreadsheet's accounting format writes zero as a dash beside the currency. */
export function isAccountingZero(text: string): boolean {
  const parts = evened(text).split('-');
  return parts.length === 2 && !['', '%'].includes(readAffix(parts[0], parts[1])?.unit ?? '');
}
