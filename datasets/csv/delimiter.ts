import { FanfoldError, type FileSpec } from '../../core/index.ts';
import { type CsvText, Scanner } from './scanner.ts';

/** In the order that settles a tie: the rarer inside values, the earlier. */
const DELIMITERS = ['\t', ';', ',', '|'];
export const SAMPLE = 50;

type Undelimited = Omit<CsvText, 'delimiter'>;

/** How many fields each of the first lines has, as far as they can be read this way. */
export function sampleWidths(text: CsvText, start: number): number[] {
  const scanner = new Scanner(text, start, 0, 1, false);
  const widths: number[] = [];
  try {
    while (widths.length < SAMPLE && scanner.next()) widths.push(scanner.filled[0]);
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
  }
  return widths;
}

function widthsByDelimiter(text: Undelimited, start: number): number[][] {
  return DELIMITERS.map((delimiter) => sampleWidths({ ...text, delimiter: delimiter.charCodeAt(0) }, start));
}

/** The delimiter that splits the first line, and most others into as many fields or fewer. */
export function detectDelimiter(text: Undelimited, start: number, { decimal }: FileSpec): string {
  const scores = widthsByDelimiter(text, start).map(([first = 0, ...rest]) => {
    if (first < 2) return 0;
    if (!rest.length) return 1 - 1 / first;
    return rest.reduce((score, width) => score + (width === first ? 2 : width > 1 && width < first ? 1 : 0), 1);
  });
  const best = Math.max(...scores);
  return best ? DELIMITERS[scores.indexOf(best)] : decimal === ',' ? ';' : ',';
}

/** Whether some delimiter splits most lines but not the first, as under a title. */
export function splitsBelow(text: Undelimited, start: number): boolean {
  return widthsByDelimiter(text, start).some(
    (widths) => 2 * widths.filter((width) => width > 1 && width === widths.at(-1)).length > widths.length,
  );
}
