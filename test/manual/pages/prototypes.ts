import { expect } from 'vitest';
import { commandsOf } from '../shell.ts';
import { compile } from '../checks.ts';

const UNPAID = `
fanfold: 1
files: { CONTRACTS: datasets/demo/data/contracts.csv }
transactions:
  - name: UNPAID
    file: CONTRACTS
    worksheet:
      - { field: CONTRACT-ID, seq: 1 }
      - { field: DUE, define: N7.2, seq: 2, sort: SD1 }
      - { field: BEFORE, define: D, input: true }
    selection: BOOKED < BEFORE
    calculation: DUE = PRICE - DISCOUNT - PAID
    logic: IF DUE = 0 THEN REJECT`;
const unindented = (text) => text.replace(/^ +/gm, '');

export default {
  files: { 'sales.fanfold.yaml': UNPAID },
  blocks: {
    // Compiled first, as the page says to for Node 20.
    async 'fanfold generate'(desk, script) {
      const [generate, run] = commandsOf(script);
      await desk.run(generate);
      await compile(desk, 'unpaid.ts');
      await desk.run(run.replace('unpaid.ts', 'unpaid.js'));
    },
    'const rows': (desk, text) => expect(unindented(desk.read('unpaid.ts'))).toContain(unindented(text)),
  },
};
