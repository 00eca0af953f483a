import { type Diagnostic, type Progress } from '../../core/index.ts';
import { displayWidth, printableLines } from '../../layouts/index.ts';

/** A run that ends sooner shows no progress at all. */
const QUIET_MS = 400;
const BAR = 24;

let shownAt = 0;

export function oneLine(text: string): string {
  return printableLines(text).join(' ');
}

/** Keeps one line of progress on standard error, if that is a terminal. */
export function showProgress({ step, subject, share }: Progress): void {
  const now = 1000 * process.uptime();
  if (now < QUIET_MS || now - shownAt < 80 || process.env.TERM === 'dumb' || !process.stderr.isTTY) return;
  shownAt = now;
  const filled = Math.round(BAR * share);
  const line = `[${'#'.repeat(filled)}${'.'.repeat(BAR - filled)}] ${String(Math.floor(100 * share)).padStart(3)}% ${step} ${oneLine(subject)}`;
  // A line that wrapped could not be drawn over.
  const characters = [...line];
  while (displayWidth(characters.join('')) >= (process.stderr.columns || 80)) characters.pop();
  process.stderr.write(`\r${characters.join('')}\x1b[K`);
}

export function clearProgress(): void {
  if (shownAt) process.stderr.write('\r\x1b[K');
  shownAt = 0;
}

function diagnosticText({
  file = 'fanfold',
  line,
  column = 1,
  severity,
  code,
  message,
  excerpt,
  excerptColumn = 1,
  length = 1,
}: Diagnostic): string {
  const heading = `${oneLine(file)}${line ? `:${line}:${column}` : ''}: ${severity} ${code}: ${oneLine(message)}\n`;
  if (!excerpt) return heading;
  const [lead, at] = [excerptColumn > 1 ? '…' : '', column - excerptColumn];
  // The dot keeps blanks at the end from being trimmed.
  const width = (text: string): number => displayWidth(oneLine(`${text}.`)) - 1;
  const caret =
    ' '.repeat(width(lead + excerpt.slice(0, at))) + '^'.repeat(Math.max(1, width(excerpt.slice(at, at + length))));
  return `${heading}  ${lead}${oneLine(excerpt)}\n  ${caret}\n`;
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  clearProgress();
  if (diagnostics.length) process.stderr.write(diagnostics.map(diagnosticText).join(''));
}
