import { type DesignValue, extremes, isNumeric, type ItemSpec, type Result, valueAt } from '../../core/index.ts';
import { type Content } from '../cells/cell.ts';
import { textsAcross } from '../cells/occurrences.ts';
import { contentOf, isAmount, type Printable, printedTexts, printerFor } from '../cells/printer.ts';
import { displayWidth, printableLines } from '../cells/wrap.ts';
import { EMPTY_KEY, keyTexts } from '../standard/labels.ts';

/** The distinct texts of an item, and the place among them of each printing. Without `codes`, it is always the first. */
export interface Printed {
  readonly texts: readonly string[];
  readonly codes?: Int32Array;
}

export function printableOf(value: DesignValue, spec: ItemSpec, result: Result): Printable {
  const { field, listed = field, function: name, key } = value;
  const values = value.values();
  const zeros = spec.align === 'zeros';
  // A count takes no mask from its field, but it does take its item's.
  if (name?.endsWith('CNT')) return { ...values, field: { ...field, format: values.format }, grouped: !zeros };
  const role = key?.breakOn === undefined ? name : 'part';
  const grouped =
    !zeros && (/SUM|TOT|AVG/.test(name ?? '') || isAmount({ field: listed }, result) || isAmount({ field }, result));
  return { ...values, field, role, grouped, hidesZero: spec.printZero === false };
}

/** One text for each printing. A repeating field's occurrences share it. */
export function printedOf(value: DesignValue, spec: ItemSpec, result: Result): Printed {
  const column = printableOf(value, spec, result);
  if (value.key) {
    const { texts, codes } = keyTexts({ ...value.values(), field: value.field, ...value.key }, result);
    return {
      texts: (spec.optional ?? value.optional) ? texts.map((text) => (text === EMPTY_KEY ? '' : text)) : texts,
      codes,
    };
  }
  const own = value.optional
    ? { ...column, field: { ...column.field, printZero: !isNumeric(column.format) }, hidesZero: true }
    : column;
  const { texts, codes } = own.offsets ? textsAcross(own, own.offsets, result) : printedTexts(own, result);
  return value.isConstant ? { texts: [texts[codes[0]]] } : { texts, codes };
}

/** Numbers of which only one a page will print, such as running sums. They are formatted when they do. */
export function sparseContent(column: Printable, result: Result): Content {
  const { vector, format, field } = column;
  const printer = printerFor(column, result);
  if (vector.kind === 'text' || !isNumeric(format) || format.type === 'F' || printer.direct)
    return contentOf(column, result);
  const print = (value: unknown): string =>
    value === null ? '' : printableLines(printer.print(BigInt(value as number))).join(' ');
  // No number prints wider than the least or the greatest.
  const ends = [...(Object.values(extremes(vector) ?? {}) as unknown[]), ...(field.printZero === false ? [] : [0])].map(
    print,
  );
  return {
    width: Math.max(0, ...ends.map(displayWidth)),
    wraps: false,
    fit(_, characters) {
      for (const character of [field.mask, ...ends].join('').match(/[^\0-~]/gu) ?? []) characters.add(character);
      return {
        mostLines: 1,
        lines: (index) => Number(print(valueAt(vector, index, format)).trim() !== ''),
        write(index, line, out) {
          const text = line ? '' : print(valueAt(vector, index, format));
          out.text(text);
          return displayWidth(text);
        },
      };
    },
  };
}
