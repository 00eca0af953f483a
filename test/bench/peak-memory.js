// The resident peak of a whole process, beside the size of the CSV file that it reads.
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import detail from './cases/detail.js';
import summary from './cases/summary.js';
import { checkAgreement } from './compare.js';
import { wholeProcess } from './contenders.js';
import { DATA_SETS } from './data/sets.js';
import { checkedRun } from './growth.js';
import { ROWS, salesFile } from './sales.js';

const AT_MOST = 3;
const COPIES = 10;

/** The peak of a Node process that does nothing, in MiB. */
const runtimesOwn = (folder) => wholeProcess('usage.js', () => [], join(folder, 'nothing')).run().memory;

function row(label, peak, path) {
  const size = statSync(path).size / 2 ** 20;
  const figure = `${peak.toFixed(0)} MiB over ${size.toFixed(0)}: ${(peak / size).toFixed(2)}`;
  return [label, figure, `<= ${AT_MOST} ${peak <= AT_MOST * size ? 'met' : 'MISSED'}`];
}

const peaks = DATA_SETS.map((set, i) => ({
  name: `peak memory, ${set.name}: beyond Node's own, over the CSV's size`,
  async measure(folder) {
    const [rows, own, { csv }] = [[], runtimesOwn(folder), await set.open(folder)];
    for (const { name, prepare } of [summary[i], detail[i]]) {
      const both = await prepare(folder);
      const [{ memory }] = both.map(({ run }) => run());
      checkAgreement(...both.map(({ figures }) => figures()));
      rows.push(row(name, memory - own, csv.path));
    }
    return rows;
  },
}));

const huge = {
  name: 'over 512 MB: the totals of every field',
  measure(folder) {
    const [once, path] = [readFileSync(salesFile(folder, ROWS)), join(folder, 'huge.csv')];
    writeFileSync(path, once);
    for (let copy = 1; copy < COPIES; copy++) appendFileSync(path, once.subarray(once.indexOf('\n') + 1));
    const { wall, memory } = checkedRun(path, ROWS, COPIES)();
    const rows = [
      [`Elapsed for ${COPIES * ROWS} records, ms`, wall.toFixed(0)],
      row("Peak memory beyond Node's own", memory - runtimesOwn(folder), path),
    ];
    rmSync(path);
    return rows;
  },
};

export default [...peaks, huge];
