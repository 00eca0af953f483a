// node --expose-gc render-process.js NOTEBOOK FORMAT: prints the pages, and the memory that rendering them took, as JSON.
import { loadNotebook, renderResult, runTransaction } from '../../dist/lib/server/index.js';

const [path, format] = process.argv.slice(2);

async function drain({ body }, afterEach = () => {}) {
  for await (const chunk of body) afterEach(chunk);
}

/** What the heap and the buffers hold once the garbage is gone. Buffers are freed one collection later. */
function held() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const started = held();
const result = await runTransaction(await loadNotebook(path));
// The columns that print are gathered when they are first asked for, and are part of the data.
await drain(await renderResult(result, { format: 'csv' }));
const data = held();
const report = await renderResult(result, { format });
let [peak, bytes, sampled] = [held(), 0, 0];
await drain(report, ({ length }) => {
  bytes += length;
  if (bytes < 1.05 * sampled) return;
  [peak, sampled] = [Math.max(peak, held()), bytes];
});
console.log(JSON.stringify({ pages: report.pages, data: data - started, working: Math.max(peak, held()) - data }));
