// Three million real flights and their airports, from the package vega-datasets.
import { copyFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { withDuckDb } from '../peers/in-memory.js';
import { csvTable, NET, sqlText } from '../work.js';
import { keptFile } from './kept.js';

const COLUMNS = { date: 'TIMESTAMP', delay: 'INTEGER', distance: 'INTEGER', origin: 'VARCHAR', destination: 'VARCHAR' };
const [CALCULATION, KILOMETRES] = ['ROUNDED NET = distance * 1.609344', 'round(distance * 1.609344, 2)'];

const copied = (folder, name) =>
  keptFile(folder, name, (path) =>
    copyFileSync(fileURLToPath(new URL(`../../../node_modules/vega-datasets/data/${name}`, import.meta.url)), path),
  );

export default {
  name: 'flights',
  async open(folder) {
    const [parquet, airports] = [await copied(folder, 'flights-3m.parquet'), await copied(folder, 'airports.csv')];
    const typed = Object.entries(COLUMNS).map(([name, type]) => `${name}::${type} AS ${name}`);
    const table = `(SELECT ${typed.join()} FROM ${sqlText(parquet)})`;
    const path = await keptFile(folder, 'flights.csv', (to) => withDuckDb(`COPY ${table} TO ${sqlText(to)}`));
    const linked = { path: airports, table: `read_csv(${sqlText(airports)})` };
    return {
      csv: { path, table: csvTable(path, COLUMNS) },
      loaded: { path: parquet, table },
      linked: { LEAVING: linked, ARRIVING: linked },
    };
  },
  selected: 'distance',
  calculation: CALCULATION,
  net: KILOMETRES,
  breaks: ['origin', 'destination'],
  detail: {
    worksheet: [
      { field: 'origin', sort: 'C1' },
      { field: 'destination', sort: 'C2' },
      { field: 'delay', sort: 'S4' },
      { field: 'date', sort: 'S3' },
      { field: 'distance', sort: 'S5' },
      NET,
    ],
    order: 'origin, destination, date, delay, distance',
    record: 'delay',
  },
  joins: {
    link: { file: 'LEAVING', from: 'origin', to: 'iata' },
    lookup: { file: 'ARRIVING', from: 'destination', to: 'iata' },
    calculation: CALCULATION,
    net: KILOMETRES,
    breaks: ['LEAVING.state', 'ARRIVING.state'],
  },
};
