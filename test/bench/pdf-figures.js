import { execFileSync, spawnSync } from 'node:child_process';
import { printedFigures } from './printed-figures.js';

export function needPoppler() {
  if (spawnSync('pdftotext', ['-v']).error) throw new Error('Install Poppler: its pdftotext reads the figures back.');
}

/** The figures that a PDF shows, and its number of pages. */
export function readBack(bytes) {
  const text = execFileSync('pdftotext', ['-layout', '-', '-'], { input: bytes, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return { figures: printedFigures(text), pages: text.split('\f').length - 1 };
}
