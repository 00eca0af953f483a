import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { DATA_SETS } from '../data/sets.js';
import { summaryOf, summarySql } from '../data/summaries.js';
import { printedFigures } from '../printed-figures.js';
import { sqlText } from '../work.js';

export default DATA_SETS.map((set) => ({
  name: `process: CSV to summary, ${set.name}`,
  peer: 'DuckDB',
  atMost: 1.25,
  async prepare(folder) {
    const [{ csv }, ours, theirs] = [await set.open(folder), join(folder, 'summary.txt'), join(folder, 'summary.tsv')];
    const sql = (turn) =>
      `COPY (${summarySql(set, set, csv.table, turn)}) TO ${sqlText(theirs)} (DELIMITER '\t', HEADER false)`;
    const figures = (path) => printedFigures(readFileSync(path, 'utf8'));
    return [
      fanfoldCommand(csv.path, summaryOf(set, set), ours, figures),
      wholeProcess('peers/duckdb.js', (turn) => [sql(turn)], theirs, figures),
    ];
  },
}));
