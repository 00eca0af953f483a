import { sqliteFile } from '../../support/sqlite.ts';
import { saved } from '../checks.ts';

const HEADER = 'PRICE-CODE,YEAR,WEEKLY-RATE';
const RAISE = `
fanfold: 1
files: { PARTS: { shared: PARTS } }
transactions: [{ name: RAISE, file: PARTS, maintenance: update-multiple, calculation: price = price + 1 }]`;

export default {
  files: {
    'prices.csv': `${HEADER}\nA1,2025,1290.00\n`,
    'new.csv': `${HEADER}\nB2,2026,1350.00\n`,
    'more.csv': `${HEADER}\nC3,2026,1400.00\n`,
    'wrong.csv': 'PRICE-CODE,WEEKLY-RATE\nC3,1400.00\nD4,dear\n',
    'raise.fanfold.yaml': RAISE,
    'shop.sqlite': await sqliteFile(
      'CREATE TABLE part (id INTEGER PRIMARY KEY, price INTEGER); INSERT INTO part VALUES (1, 5)',
    ),
  },
  async before(desk) {
    desk.exported.FANFOLD_DATA = desk.folder;
    await desk.url();
    await desk.run(`
      fanfold admin groups add buyers
      fanfold admin users add clerk
      fanfold admin libraries add sales --users clerk
      TOKEN=$(fanfold admin tokens add clerk Prices --scopes run,write)`);
  },
  serve: ['--team'],
  blocks: {
    'fanfold: 1': saved(
      'prices.fanfold.yaml',
      `
      fanfold run prices.fanfold.yaml -t KEEP
      fanfold run prices.fanfold.yaml -t KEEP --user clerk
      fanfold admin notebooks publish prices.fanfold.yaml sales/prices`,
    ),
  },
};
