import { kernels, lastField, verbs } from '../engine.js';

const CALCULATION = 'ROUNDED NET = PRICE * QTY * (1 - DISCOUNT) + LEAST';

export default {
  name: 'engine: calculation',
  peer: 'Arquero',
  atMost: 1,
  prepare: async (folder) => [
    await kernels(folder, { worksheet: [{ field: 'NET', define: 'N7.2' }], calculation: CALCULATION }, lastField),
    verbs((sales) =>
      sales
        .derive({ NET: (d, $) => Math.round((d.PRICE * d.QTY * (100 - d.DISCOUNT)) / 100) + 100 * $.least })
        .column('NET'),
    ),
  ],
};
