// A server that has read the files before, against DuckDB with the same tables in memory.
import { basename, join } from 'node:path';
import { ROUNDS } from '../compare.js';
import { inProcess } from '../contenders.js';
import { DATA_SETS } from '../data/sets.js';
import { summaryOf, summarySql } from '../data/summaries.js';
import { openDuckDb } from '../peers/in-memory.js';
import { printedFigures } from '../printed-figures.js';
import { post, startProcess } from '../server/processes.js';
import { leastAt, notebookText } from '../work.js';

async function fanfold(folder, { loaded, linked }, transaction) {
  const files = Object.fromEntries(Object.entries(linked).map(([name, { path }]) => [name, basename(path)]));
  const notebook = notebookText(basename(loaded.path), { ...transaction, files });
  const server = await startProcess('serve', '--home', join(folder, 'loaded-home'), '--data', folder);
  let reply;
  return {
    async run(turn) {
      reply = await post(`${server.url}/api/v1/render?strict&input.LEAST=${leastAt(turn)}`, notebook);
      if (reply.status !== 200) throw new Error(`The server answered ${reply.status}: ${reply.bytes}`);
      return { wall: reply.ms, cpu: NaN };
    },
    figures: () => printedFigures(reply.bytes.toString()),
    finish: async () => void (await server.stop()),
  };
}

/** Its time ends when the result is complete. Making JavaScript values of it is not counted. */
async function duckDb({ loaded, linked }, sqlAt) {
  const { connection, close } = await openDuckDb();
  for (const [name, { table }] of Object.entries({ SALES: loaded, ...linked }))
    await connection.run(`CREATE TABLE ${name} AS SELECT * FROM ${table}`);
  const totals = (result) =>
    Array.from({ length: result.chunkCount }, (_, i) => result.getChunk(i).getColumnValues(2).map(String)).flat();
  return { ...inProcess((turn) => connection.run(sqlAt(turn)), totals), finish: close };
}

const loadedCase = (name, atMost, workOf) => (set) => ({
  name: `loaded: ${name}, ${set.name}`,
  peer: 'DuckDB',
  atMost,
  turns: { warming: ROUNDS + 1, rounds: 2 * ROUNDS + 1 },
  async prepare(folder) {
    const [files, work] = [await set.open(folder), workOf(set)];
    const theirs = await duckDb(files, (turn) => summarySql(set, work, 'SALES', turn));
    return [await fanfold(folder, files, summaryOf(set, work)), theirs];
  },
});

export default [
  ...DATA_SETS.map(loadedCase('summary', 0.75, (set) => set)),
  ...DATA_SETS.map(loadedCase('link and lookup', 1.25, (set) => set.joins)),
];
