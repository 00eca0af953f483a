import { FanfoldError, type FileSpec } from '../../core/index.ts';
import { EDGE_ROWS, MAX_TITLE_ROWS } from '../fields/table-edges.ts';
import { firstLines } from './edge-lines.ts';
import { type CsvText, nextLine, Scanner } from './scanner.ts';

/** In the order that settles a tie: the rarer inside values, the earlier. */
const DELIMITERS = ['\t', ';', ',', '|'];
const NUMBER_WITH_COMMA = /^[^\p{L}\d,]*\d[\d. ]*(,\d+|(,\d{3})+\.\d+)?[^\p{L}\d,]*$/u;

type Undelimited = Omit<CsvText, 'delimiter'>;

/** How many fields each of the first lines has. One that cannot be read this way counts as one field. */
function sampleWidths(text: Undelimited, start: number, delimiter: string): number[] {
  const scanner = new Scanner({ ...text, delimiter: delimiter.charCodeAt(0) }, start, 0, 1, false);
  const widths: number[] = [];
  for (let faults = 0; widths.length < EDGE_ROWS && faults < 3;) {
    try {
      if (!scanner.next()) break;
      widths.push(scanner.written);
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      scanner.at = nextLine(text.bytes, scanner.lineStart);
      widths.push(1);
      faults++;
    }
  }
  return widths;
}

/** How well the first line splits, and the others into as many fields or fewer. */
function fit([first, ...rest]: readonly number[]): number {
  if (first < 2) return 0;
  if (!rest.length) return 1 - 1 / first;
  return rest.reduce((score, width) => score + (width === first ? 2 : width > 1 && width < first ? 1 : 0), 1);
}

/** The best fit of a table that starts on the first line or, if most lines from there agree, below titles. */
function bestFit(widths: readonly number[]): number {
  const fits = widths.slice(0, MAX_TITLE_ROWS + 1).map((first, line) => {
    const table = widths.slice(line);
    const agreeing = table.filter((width) => width === first).length;
    const isBelowTitles = agreeing > 1 && 2 * agreeing >= table.length && widths[0] < first;
    return !line || isBelowTitles ? fit(table) : 0;
  });
  return Math.max(0, ...fits);
}

/** Whether the file is a name above numbers whose commas are their own. */
function isLoneColumn(text: Undelimited, start: number): boolean {
  const [name = '', ...rest] = firstLines({ ...text, delimiter: 0 }, start).flatMap(({ cells }) => cells);
  return !name.includes(',') && /\p{L}/u.test(name) && rest.every((line) => NUMBER_WITH_COMMA.test(line));
}

export function detectDelimiter(text: Undelimited, start: number, { decimal }: FileSpec): string {
  const widths = DELIMITERS.map((delimiter) => sampleWidths(text, start, delimiter));
  const scores = widths.map(bestFit);
  const best = Math.max(...scores);
  const found = best ? DELIMITERS[scores.indexOf(best)] : ',';
  const hasCommas = widths[DELIMITERS.indexOf(',')].some((width) => width > 1);
  return found === ',' && ((!best && decimal === ',') || (hasCommas && isLoneColumn(text, start))) ? ';' : found;
}
