import { op } from 'arquero';
import { kernels, verbs } from '../engine.js';
import { BREAKS } from '../work.js';

const transaction = {
  level: 'summary',
  selection: 'ID > LEAST',
  worksheet: [...BREAKS, { field: 'PRICE', functions: ['SUM'] }],
};

/** Only the innermost level reads the records; the outer ones add up its sums. */
function sums(sales) {
  const sum = { PRICE: op.sum('PRICE') };
  const products = sales
    .filter((d, $) => d.ID > $.least)
    .groupby('REGION', 'PRODUCT')
    .rollup(sum)
    .orderby('REGION', 'PRODUCT');
  const regions = products.groupby('REGION').rollup(sum).orderby('REGION');
  return [regions, products, regions.rollup(sum)].flatMap((level) => level.array('PRICE'));
}

export default {
  name: 'engine: grouping',
  peer: 'Arquero',
  atMost: 1,
  prepare: async (folder) => [
    await kernels(folder, transaction, ({ levels, grand }) =>
      [...levels, grand].flatMap(({ functions }) => [...functions[0].vector.values]),
    ),
    verbs(sums),
  ],
};
