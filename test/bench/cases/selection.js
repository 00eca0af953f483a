import { kernels, lastField, verbs } from '../engine.js';

export default {
  name: 'engine: selection',
  peer: 'Arquero',
  atMost: 1,
  prepare: async (folder) => [
    await kernels(folder, { worksheet: [{ field: 'ID' }], selection: 'QTY > 5 AND PRICE < 900' }, lastField),
    verbs((sales) => sales.filter((d) => d.QTY > 5 && d.PRICE < 90000).array('ID', Int32Array)),
  ],
};
