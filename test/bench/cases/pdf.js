import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { needPoppler, readBack } from '../pdf-figures.js';
import { salesFile } from '../sales.js';
import { CALCULATION, DETAIL, LEAST, leastAt } from '../work.js';

const ROWS = 20_000;
const REPORT = { worksheet: [...DETAIL, LEAST], selection: 'ID > LEAST', calculation: CALCULATION };

function contenders(folder, rows) {
  needPoppler();
  const [ours, theirs] = ['ours', 'theirs'].map((name) => join(folder, `${name}-${rows}.pdf`));
  const [data, figures] = [salesFile(folder, rows), (path) => readBack(readFileSync(path)).figures];
  return [
    fanfoldCommand(data, REPORT, ours, figures),
    wholeProcess('peers/fluentreports.js', (turn) => [data, theirs, leastAt(turn)], theirs, figures),
  ];
}

/**
 * Start-up is what the same process takes for ten records. A clock inside it could not tell when its modules have
 * loaded, since some load on demand.
 */
function withoutStartUp(long, short) {
  return {
    run(turn) {
      const [start, whole] = [short.run(0), long.run(turn)];
      return { wall: whole.wall - start.wall, cpu: whole.cpu - start.cpu };
    },
    figures: () => [...long.figures(), ...short.figures()],
  };
}

export default [
  {
    name: 'process: 20,000-row PDF',
    peer: 'fluentreports',
    atMost: 1 / 5,
    prepare: (folder) => contenders(folder, ROWS),
  },
  {
    name: 'without start-up: 20,000-row PDF',
    peer: 'fluentreports',
    atMost: 1 / 10,
    prepare(folder) {
      const short = contenders(folder, leastAt(0) + 10);
      return contenders(folder, ROWS).map((long, side) => withoutStartUp(long, short[side]));
    },
  },
];
