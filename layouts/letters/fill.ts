import { distinct, type LetterValues, type Nested, nestedAt, type Result, type TextLine } from '../../core/index.ts';
import { printerFor } from '../cells/printer.ts';
import { printableLines } from '../cells/wrap.ts';
import { type Weight } from '../pages/page.ts';
import { type Run } from './rows.ts';

/** A placeholder's printed text in one letter; of a repeating field, that of each occurrence. */
type Texts = (letter: number) => string[];

export function textsOf(column: LetterValues, result: Result): Texts {
  const { offsets, optional, vector, format } = column;
  const printer = printerFor(column, result);
  const { values, codes } = distinct(vector, format);
  const isZero = (value: unknown): boolean => value === 0n || (value === 0 && format.type === 'F');
  const texts = values.map((value) => (value === null || (optional && isZero(value)) ? '' : printer.print(value)));
  if (!offsets) return (letter) => [texts[codes[letter]]];
  const joined = (items: Nested<string>): string =>
    Array.isArray(items) ? items.map(joined).filter(Boolean).join(', ') : items;
  return (letter) =>
    (nestedAt(offsets, letter, (item) => texts[codes[item]].trim()) as Nested<string>[]).map(joined).filter(Boolean);
}

export interface Setting {
  readonly bold?: boolean;
  /** Blanks count, also those that a mask puts before a number in a column. */
  readonly verbatim?: boolean;
}

/** Puts each letter's values in the lines of its text. */
export class Filler {
  private readonly values: readonly LetterValues[];
  private readonly texts: readonly Texts[];
  private readonly digits: string;

  constructor(values: readonly LetterValues[], result: Result, pageDigits: number) {
    this.values = values;
    this.texts = values.map((column) => (column.field.page ? () => [] : textsOf(column, result)));
    this.digits = '0'.repeat(pageDigits);
  }

  /** Whether a line is only a repeating field, whose occurrences then stand one under another. */
  isList(line: TextLine): boolean {
    return line.length === 1 && 'value' in line[0] && this.values[line[0].value].offsets !== undefined;
  }

  /** Whether an optional placeholder of a line has no value. */
  lacksValue(line: TextLine, letter: number): boolean {
    return line.some(
      (each) =>
        'value' in each &&
        this.values[each.value].optional &&
        !this.values[each.value].field.page &&
        !this.texts[each.value](letter).join('').trim(),
    );
  }

  private sentencesLeft(line: TextLine, letter: number): TextLine {
    const starts = line.flatMap((each, i) => (!i || ('text' in each && each.parts) ? i : []));
    return starts
      .map((start, i) => line.slice(start, starts.at(i + 1)))
      .filter((part) => !this.lacksValue(part, letter))
      .flat();
  }

  /** A line may give several, by a value's own line breaks; or none, if empty fields leave it with nothing to say. */
  fill(typed: TextLine, letter: number, { bold: allBold, verbatim }: Setting = {}): Run[][] {
    const line = this.lacksValue(typed, letter) ? this.sentencesLeft(typed, letter) : typed;
    if (line !== typed && !line.length) return [];
    const lines: Run[][] = [[]];
    let runs = lines[0];
    let [hasEmpty, hasWords, afterEmpty] = [false, false, false];
    const trimEnd = (): void => {
      for (let last = runs.at(-1); last?.text.endsWith(' '); last = runs.at(-1)) {
        const text = last.text.replace(/(?<! ) +$/, '');
        runs.splice(-1, 1, ...(text ? [{ ...last, text }] : []));
      }
    };
    const add = (text: string, weight: Weight): void => {
      const last = runs.at(-1);
      if (!verbatim && (!last || last.text.endsWith(' '))) text = text.replace(/^ +/, '');
      if (!text) return;
      if (last?.weight === weight && !last.page) runs[runs.length - 1] = { text: last.text + text, weight };
      else runs.push({ text, weight });
    };
    for (const inline of line) {
      const isBold = allBold ?? inline.bold;
      const weight = inline.italic ? (isBold ? 'boldItalic' : 'italic') : isBold ? 'bold' : 'regular';
      if ('text' in inline) {
        let text = printableLines(verbatim ? inline.text : inline.text.replace(/ {2,}/g, ' ')).join(' ');
        hasWords ||= /[^\s\p{P}\p{S}]/u.test(text);
        if (afterEmpty) text = closedUp(text, runs.at(-1)?.text ?? '', trimEnd);
        afterEmpty &&= !text;
        add(text, weight);
        continue;
      }
      const { page } = this.values[inline.value].field;
      const printed = this.texts[inline.value](letter).join(this.isList(line) ? '\n' : ', ');
      const isInColumn = verbatim && runs.at(-1)?.text.endsWith('  ');
      const isPadded = !verbatim && this.values[inline.value].format.type !== 'A';
      const text = isInColumn ? printed.trimEnd() : isPadded ? printed.trim().replace(/ {2,}/g, ' ') : printed.trim();
      afterEmpty = !text && !page;
      hasEmpty ||= afterEmpty;
      hasWords ||= !afterEmpty;
      if (page) runs.push({ text: this.digits, weight, page });
      printableLines(text).forEach((part, i) => {
        if (i) lines.push((trimEnd(), (runs = [])));
        add(part, weight);
      });
    }
    trimEnd();
    const last = runs.at(-1);
    if (afterEmpty && last?.text.endsWith(',')) runs[runs.length - 1] = { ...last, text: last.text.slice(0, -1) };
    return hasEmpty && !hasWords ? [] : lines;
  }
}

/** The text after an empty field, without the blank or comma that the field would have needed. */
function closedUp(text: string, before: string, trimBefore: () => void): string {
  if (!before.trim()) return text.replace(/^(, ?| (?! ))/, '');
  if (/, ?$/.test(before) && text.startsWith(',')) return text.slice(before.endsWith(' ') && text[1] === ' ' ? 2 : 1);
  if (/^[,.;:!?)]/.test(text)) trimBefore();
  return before.endsWith(' ') ? text.replace(/^ (?! )/, '') : text;
}
