import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { printedFigures } from '../printed-figures.js';
import { salesFile } from '../sales.js';
import { CALCULATION, DETAIL, LEAST, leastAt } from '../work.js';

function figures(path) {
  return printedFigures(execFileSync('pdftotext', ['-layout', path, '-'], { encoding: 'utf8', maxBuffer: 2 ** 28 }));
}

export default {
  name: 'process: 20,000-row PDF',
  peer: 'fluentreports',
  atMost: 1 / 4,
  prepare(folder) {
    if (spawnSync('pdftotext', ['-v']).error) throw new Error('Install Poppler: its pdftotext reads the figures back.');
    const [data, ours, theirs] = [salesFile(folder, 20_000), join(folder, 'ours.pdf'), join(folder, 'theirs.pdf')];
    return [
      fanfoldCommand(
        data,
        { worksheet: [...DETAIL, LEAST], selection: 'ID > LEAST', calculation: CALCULATION },
        ours,
        figures,
      ),
      wholeProcess('peers/fluentreports.js', (turn) => [data, theirs, leastAt(turn)], theirs, figures),
    ];
  },
};
