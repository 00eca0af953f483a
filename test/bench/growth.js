// How the cost of reading a file grows with its rows.
import { readFileSync } from 'node:fs';
import { checkAgreement, median } from './compare.js';
import { fanfoldCommand } from './contenders.js';
import { dayText, PRODUCTS, REGIONS, salesColumns } from './sales.js';

export const FACTOR = 10;
/** The target for the larger file's cost over the smaller's. */
export const AT_MOST = 12;
const ROUNDS = 3;
/** A file of so few rows costs only the start of the runtime and the loading of the reader. */
const FEW = 10;

const sum = (values, copies) => copies * values.reduce((total, value) => total + value, 0);
const hundredths = (values, copies) => (sum(values, copies) / 100).toFixed(2);
const ends = (text) => (values) => ({
  MIN: text(values.reduce((a, b) => Math.min(a, b))),
  MAX: text(values.reduce((a, b) => Math.max(a, b))),
});

/** For every field, so that each is decoded: its functions, and what they must give. */
const FIGURES = {
  ID: (values, copies) => ({ SUM: sum(values, copies), CNT: copies * values.length }),
  DAY: ends(dayText),
  REGION: ends((code) => REGIONS[code]),
  PRODUCT: ends((code) => PRODUCTS[code]),
  CUSTOMER: ends((number) => `CU${number}`),
  QTY: (values, copies) => ({ SUM: sum(values, copies) }),
  PRICE: (values, copies) => ({ SUM: hundredths(values, copies) }),
  DISCOUNT: (values, copies) => ({ SUM: hundredths(values, copies) }),
};

/** A run of the built command that fails unless its figures are those of some `copies` of the generator's columns. */
export function checkedRun(path, rows, copies = 1) {
  const columns = salesColumns(rows);
  const expected = Object.entries(FIGURES).map(([field, figures]) => [field, figures(columns[field], copies)]);
  const worksheet = expected.map(([field, figures]) => ({ field, functions: Object.keys(figures) }));
  const listOf = (values) =>
    worksheet.flatMap(({ field, functions }) => functions.map((each) => `${field} ${each} ${values[field][each]}`));
  const printed = (output) => listOf(JSON.parse(readFileSync(output, 'utf8')).breaks[0].values);
  const command = fanfoldCommand(path, { level: 'summary', worksheet }, `${path}.json`, printed);
  return () => {
    const cost = command.run();
    checkAgreement(command.figures(), listOf(Object.fromEntries(expected)));
    return cost;
  };
}

/** For `wall`, `cpu` and `memory`: the net cost of the `small` and the `large` file, and their `ratio`. */
export async function measureGrowth({ rows, fileOf }, folder) {
  const runs = [];
  for (const size of [FEW, rows, FACTOR * rows]) runs.push(checkedRun(await fileOf(folder, size), size));
  const rounds = Array.from({ length: ROUNDS }, () => runs.map((run) => run()));
  const net = (cost) => {
    const [start, ...others] = runs.map((_, size) => median(rounds.map((round) => round[size][cost])));
    const [small, large] = others.map((gross) => gross - start);
    return { small, large, ratio: large / small };
  };
  return { wall: net('wall'), cpu: net('cpu'), memory: net('memory') };
}
