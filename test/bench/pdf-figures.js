import { execFileSync } from 'node:child_process';
import { programNamed } from '../support/other-programs.js';
import { printedFigures } from './printed-figures.js';

export function needPoppler() {
  programNamed('pdftotext');
}

/** The figures that a PDF shows, and its number of pages. */
export function readBack(bytes) {
  const text = execFileSync(programNamed('pdftotext'), ['-layout', '-', '-'], {
    input: bytes,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { figures: printedFigures(text), pages: text.split('\f').length - 1 };
}
