import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { DATA_SETS } from '../data/sets.js';
import { printedFigures } from '../printed-figures.js';
import { LEAST, leastAt, sqlText } from '../work.js';

/** DuckDB writes only the records, so the totals to expect are added up here. */
function withTotals({ worksheet, record: shown }, path) {
  const lines = readFileSync(path, 'latin1').trimEnd().split('\n');
  const controls = worksheet.filter(({ sort }) => sort?.startsWith('C')).length;
  const column = worksheet.findIndex(({ field }) => field === shown);
  const [figures, sums] = [[], Array(controls + 1).fill(0)];
  let record = lines[0].split(',');
  for (let i = 0; i < lines.length; i++) {
    const [next, net] = [lines[i + 1]?.split(','), record.at(-1)];
    figures.push(`${record[column]} ${net}`);
    for (const level of sums.keys()) sums[level] += Number(net.replace('.', ''));
    let same = next ? 0 : -1;
    while (next && same < controls && next[same] === record[same]) same++;
    for (let level = 0; level < controls - same; level++) figures.push((sums[level] / 100).toFixed(2));
    sums.fill(0, 0, controls - same);
    record = next;
  }
  return figures;
}

export default DATA_SETS.map(({ name, open, selected, calculation, net, detail }) => ({
  name: `process: CSV to detail text, ${name}`,
  peer: 'DuckDB',
  atMost: 1.25,
  async prepare(folder) {
    const [{ csv }, ours, theirs] = [await open(folder), join(folder, 'detail.txt'), join(folder, 'detail.csv')];
    const transaction = { worksheet: [...detail.worksheet, LEAST], selection: `${selected} > LEAST`, calculation };
    const columns = detail.worksheet.map(({ field }) => (field === 'NET' ? net : field));
    const sql = (turn) => `COPY (
      SELECT ${columns.join()} FROM ${csv.table} WHERE ${selected} > ${leastAt(turn)} ORDER BY ${detail.order}
    ) TO ${sqlText(theirs)} (HEADER false)`;
    return [
      fanfoldCommand(csv.path, transaction, ours, (path) => printedFigures(readFileSync(path, 'latin1'))),
      wholeProcess(
        'peers/duckdb.js',
        (turn) => [sql(turn)],
        theirs,
        (path) => withTotals(detail, path),
      ),
    ];
  },
}));
