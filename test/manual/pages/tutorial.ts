import { zipSync } from 'fflate';

const within = `
fanfold: 1
files: { CONTRACTS: datasets/demo/data/contracts.csv }
transactions: [{ name: REPORT, file: CONTRACTS, worksheet: [{ field: DUE, define: N9.2 }] }]`;

/** As the page exports and publishes it: test/browser/tutorial.test.ts takes those steps. */
async function exported(desk, text) {
  const data = ['contracts.csv', 'people.csv'].map((name) => [name, desk.read(`datasets/demo/data/${name}`)]);
  const entries = [['unpaid.fanfold.yaml', text], ...data].map(([name, content]) => [name, Buffer.from(content)]);
  desk.write('unpaid.fanfold.zip', zipSync(Object.fromEntries(entries)));
  const address = 'http://127.0.0.1:4132/api/v1/libraries/~local/notebooks/unpaid';
  await desk.run(`curl -X PUT -H 'If-None-Match: *' --data-binary @unpaid.fanfold.zip ${address}`);
}

export default {
  within,
  blocks: { 'fanfold: 1': exported },
  notRun: { 'npm start': 'It installs and builds the project.' },
};
