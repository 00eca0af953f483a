// The room that an item is likely to need, for the moment before the engine has measured it.
import { compileMask, decimalsOf, digitsOf, type Format, isNumeric, marksIn, MaskProblem } from '../../core/index.ts';
import { displayWidth } from '../../layouts/index.ts';
import { type DraftRow, type DraftTransaction } from '../document/draft.ts';
import { type Fields } from '../document/fields.ts';
import { type Item, keyOf } from './bands.ts';

const [LOGO, TEXT, LONGEST_TEXT, PAGE, COUNT] = [16, 20, 40, 3, 6];
/** A sum has about this many more digits than its field. */
const SUM_DIGITS = 2;
/** A day with long names, as a day number and in tenths of a second. */
const [LONG_DAY, LONG_TIME] = [739_882, 739_882 * 864_000];

function maskLength(mask: string, format: Format): number {
  if (format.type !== 'D' && format.type !== 'T' && !mask.includes('(')) return displayWidth(mask.replaceAll("'", ''));
  try {
    const sample = format.type === 'D' ? LONG_DAY : format.type === 'T' ? LONG_TIME : isNumeric(format) ? 0n : 'x';
    const names = Math.max(0, ...Array.from(mask.matchAll(/\((\d+)\)/g), ([, count]) => Number(count)));
    return Math.max(names, displayWidth(compileMask(mask, format, {}).print(sample)));
  } catch (thrown) {
    if (thrown instanceof MaskProblem) return mask.length;
    throw thrown;
  }
}

export class Lengths {
  private readonly transaction: DraftTransaction;
  private readonly fields: Fields;

  constructor(transaction: DraftTransaction, fields: Fields) {
    [this.transaction, this.fields] = [transaction, fields];
  }

  private rowOf(name: string): DraftRow | undefined {
    const field = this.fields.find(name);
    return field && this.transaction.rows.find((row) => this.fields.find(row.field) === field);
  }

  headingOf(name: string): string {
    const field = this.fields.find(name);
    return this.rowOf(name)?.keys.heading ?? field?.description?.heading ?? field?.name ?? name;
  }

  private ofValue(name: string, func = '', ownMask?: string): number {
    const field = this.fields.find(name);
    const format = field?.format ?? { type: 'A' };
    const mask = ownMask ?? this.rowOf(name)?.keys.mask ?? field?.description?.mask;
    const more = /^(SUM|TOT)$/i.test(func) ? SUM_DIGITS : 0;
    if (/CNT$/i.test(func) && !ownMask) return COUNT;
    if (mask) return maskLength(mask, format) + (ownMask ? 0 : more);
    if (name.toUpperCase().startsWith('*PAGE-')) return PAGE;
    if (format.type === 'D' || format.type === 'T') return format.type === 'D' ? 10 : 19;
    if (!isNumeric(format)) return Math.min(LONGEST_TEXT, ('length' in format && format.length) || TEXT);
    if (format.type === 'F') return 14;
    const [digits, decimals] = [digitsOf(format) + more, Math.max(decimalsOf(format), /AVG$/i.test(func) ? 2 : 0)];
    return 1 + digits + Math.floor((digits - 1) / 3) + (decimals && decimals + 1);
  }

  private ofText(text: string): number {
    return marksIn(text).reduce((length, mark) => {
      const typed = displayWidth(text.slice(mark.span.from, mark.span.to));
      if (mark.kind === 'field') return length - typed + this.ofValue(mark.name, mark.function, mark.mask);
      return mark.kind === 'escape' ? length - 1 : length;
    }, displayWidth(text));
  }

  of(item: Item): number {
    const [text, field, heading] = ['text', 'field', 'heading'].map((key) => keyOf(item, key));
    if (field !== undefined) return Math.max(1, this.ofValue(field, keyOf(item, 'function'), keyOf(item, 'mask')));
    if (item.logo !== undefined) return LOGO;
    const lines = (heading === undefined ? (text ?? '') : this.headingOf(heading)).split('\n');
    return Math.max(1, ...lines.map((line) => (heading === undefined ? this.ofText(line) : displayWidth(line))));
  }
}
