import { zipSync } from 'fflate';

const withCalculation = (text) =>
  `fanfold: 1\nfiles: { ORDERS: orders.csv }\ntransactions:\n  - name: STOCK\n    file: ORDERS\n    worksheet: [{ field: NET, define: N7.2 }]\n    calculation: ${text}\n`;

export default {
  files: {
    'prices.csv': 'ZIP;AMOUNT\n00501;1.50\n10115;\n',
    'stock.fanfold.yaml': withCalculation('NET = QTY * PRISE'),
  },
  async before(desk) {
    const entries = ['sales.fanfold.yaml', 'orders.csv'].map((name) => [name, Buffer.from(desk.read(name))]);
    desk.write('sales.fanfold.zip', zipSync(Object.fromEntries(entries)));
    await desk.run(`
      fanfold files create NOTES --field TEXT=A
      fanfold admin users add clerk
      fanfold admin libraries add sales --users clerk
      fanfold admin notebooks publish sales.fanfold.zip sales/monthly`);
  },
};
