import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, test } from 'vitest';
import { json, show } from '../../support/run.ts';

const database = await DuckDBInstance.create(':memory:', { threads: '1' });
const connection = await database.connect();
afterAll(() => (connection.closeSync(), database.closeSync()));

const pathOf = (name) =>
  fileURLToPath(new URL(`../../../node_modules/vega-datasets/data/${name}.csv`, import.meta.url));
// DuckDB reads text and casts it, so that no value passes through a float.
const table = (name) => `read_csv('${pathOf(name).replaceAll("'", "''")}', all_varchar = true)`;

const CASES = [
  {
    files: ['seattle-weather'],
    worksheet: show(
      { field: 'date', sort: 'C1', breakOn: 'year' },
      { field: 'weather', sort: 'C2' },
      { field: 'precipitation', functions: ['CNT', 'SUM', 'NCNT'] },
      { field: 'SPAN', define: 'N3.1', functions: ['SUM', 'MIN', 'MAX'] },
    ),
    selection: 'wind >= 2.5',
    calculation: 'ROUNDED SPAN = (temp_max - temp_min) * 1.85',
    keys: 'year, weather',
    totals: 'count(*), sum(rain), count(nullif(rain, 0)), sum(span), min(span), max(span)',
    from: `SELECT left(date, 4) AS year, weather, precipitation::DECIMAL(9,1) AS rain,
      round((temp_max::DECIMAL(9,1) - temp_min::DECIMAL(9,1)) * 1.85, 1) AS span
      FROM ${table('seattle-weather')} WHERE wind::DECIMAL(9,1) >= 2.5`,
  },
  {
    files: ['birdstrikes'],
    worksheet: show(
      { field: 'ORIGIN-STATE', sort: 'C1' },
      { field: 'COST-TOTAL', functions: ['SUM', 'MAX'] },
      { field: 'SPEED-IAS-IN-KNOTS', functions: ['MIN', 'NMIN', 'NCNT'] },
    ),
    selection: "FLIGHT-DATE = D'1992-01-01' THRU D'2000-12-31' AND WILDLIFE-SPECIES NE SCAN 'Unknown'",
    keys: 'state',
    totals: 'sum(cost), max(cost), min(speed), min(nullif(speed, 0)), count(nullif(speed, 0))',
    from: `SELECT "Origin State" AS state, "Cost Total $"::BIGINT AS cost, "Speed IAS in knots"::INT AS speed
      FROM ${table('birdstrikes')}
      WHERE "Flight Date" BETWEEN '1992-01-01' AND '2000-12-31' AND "Wildlife Species" NOT LIKE '%Unknown%'`,
  },
  {
    files: ['sp500-2000'],
    worksheet: show(
      { field: 'date', sort: 'C1', breakOn: 'month' },
      { field: 'TURNOVER', define: 'N16.6', functions: ['SUM', 'MAX'] },
    ),
    calculation: 'TURNOVER = close * volume',
    keys: 'month',
    totals: 'sum(turnover), max(turnover)',
    from: `SELECT left(date, 7) AS month, close::DECIMAL(20,6) * volume::DECIMAL(12) AS turnover FROM ${table('sp500-2000')}`,
  },
  {
    files: ['airports', 'flights-airport', 'airports'],
    link: { file: 'F1', from: 'iata', to: 'origin' },
    lookups: [{ file: 'F2', from: 'destination', to: 'iata', required: true }],
    worksheet: show(
      { field: 'F0.state', sort: 'C1' },
      { field: 'count', functions: ['CNT', 'SUM'] },
      { field: 'NORTH', define: 'N9.8', functions: ['SUM'] },
    ),
    selection: 'F0.state NE F2.state',
    calculation: 'NORTH = (F2.latitude - F0.latitude) * count',
    keys: 'state',
    totals: 'count(*), sum(flights), sum(north)',
    from: `SELECT a.state, f.count::INT AS flights, (b.latitude::DECIMAL(20,8) - a.latitude::DECIMAL(20,8)) * f.count::INT AS north
      FROM ${table('airports')} a JOIN ${table('flights-airport')} f ON a.iata = f.origin
      JOIN ${table('airports')} b ON b.iata = f.destination WHERE a.state <> b.state`,
  },
];

test.each(CASES)('every total of $files agrees with DuckDB', async ({ files, keys, totals, from, ...transaction }) => {
  const named = Object.fromEntries(files.map((name, i) => [`F${i}`, { path: pathOf(name) }]));
  const { breaks } = await json(named, { ...transaction, level: 'summary' });
  const ours = breaks.map((each) => [
    ...Object.values(each.keys),
    ...Object.values(each.values).flatMap(Object.values),
  ]);
  const answer = await connection.runAndReadAll(`SELECT ${keys}, ${totals} FROM (${from}) GROUP BY ROLLUP (${keys})`);
  const lines = (records) => records.map((record) => record.filter((value) => value !== null).join('|')).sort();
  expect(breaks.length).toBeGreaterThan(15);
  expect(lines(ours)).toEqual(lines(answer.getRows()));
});
