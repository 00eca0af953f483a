// PostgreSQL's types as formats, and their text output as cells.
import { decimalText, type Format, MAX_DIGITS } from '../../../core/index.ts';
import { type Cell, type ResultColumn } from '../../../datasets/index.ts';

const FORMATS = new Map<string, Format>([
  ['int2', { type: 'I', bytes: 2 }],
  ['int4', { type: 'I', bytes: 4 }],
  ['int8', { type: 'N', digits: 19, decimals: 0 }],
  ['oid', { type: 'N', digits: 10, decimals: 0 }],
  ['float4', { type: 'F', bytes: 4 }],
  ['float8', { type: 'F', bytes: 8 }],
  ['date', { type: 'D' }],
  ['time', { type: 'T' }],
  ['timestamp', { type: 'T' }],
  ['timestamptz', { type: 'T' }],
  ['bool', { type: 'A', length: 5 }],
]);

/** A type without its domains, with its modifier and, for money, the server's decimals. */
export interface BaseType {
  readonly type: string;
  readonly modifier: number;
  readonly moneyDecimals: number;
  readonly list: boolean;
}

export function holdsOf({ type, modifier, moneyDecimals }: BaseType): ResultColumn['holds'] {
  const size = modifier - 4;
  if (type === 'money') return { type: 'N', digits: 19 - moneyDecimals, decimals: moneyDecimals };
  if ((type === 'varchar' || type === 'bpchar') && size > 0) return { type: 'A', length: size };
  if (type !== 'numeric') return FORMATS.get(type) ?? { type: 'A' };
  const [precision, decimals] = [size >> 16, size & 0xffff];
  const fits = size >= 0 && precision <= MAX_DIGITS && decimals <= precision;
  return fits ? { type: 'N', digits: precision - decimals, decimals } : 'numbers';
}

function itemReader({ type, moneyDecimals }: BaseType): (text: string) => string {
  if (type === 'bool') return (text) => String(text === 't');
  if (type === 'bytea') return (text) => text.slice(2).toUpperCase();
  if (type !== 'money') return String;
  // lc_monetary also says what the stored integer means, so it is left as it is, and only digits and sign are read.
  return (text) => decimalText(BigInt(text.replace(/\D/g, '')) * (/[-−(]/.test(text) ? -1n : 1n), moneyDecimals);
}

/** An array of several dimensions gives its items row by row. */
export function cellReader(type: BaseType): (text: string) => Cell {
  const item = itemReader(type);
  if (!type.list) return item;
  return (text) =>
    Array.from(text.slice(text.indexOf('{')).matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"|[^{},]+/gs), ([bare, quoted]) =>
      bare === 'NULL' ? null : item(bare[0] === '"' ? quoted.replace(/\\(.)/gs, '$1') : bare),
    );
}
