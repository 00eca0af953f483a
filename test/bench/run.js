// npm run bench [-- WORD...]: the cases whose name or peer holds one of the words, or all of them.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CASES } from './cases.js';
import { compare, ROUNDS } from './compare.js';

const WIDTHS = [-32, -13, 10, 8, 6, -14, 11, 8];

function printRow(...cells) {
  const padded = cells.map((cell, i) => (WIDTHS[i] < 0 ? cell.padEnd(-WIDTHS[i]) : cell.padStart(WIDTHS[i])));
  console.log(padded.join('  '));
}

async function runCase({ name, peer, atMost, prepare }, folder) {
  let contenders = [];
  try {
    contenders = await prepare(folder);
    const [ours, theirs] = await compare(contenders);
    const ratio = ours.wall / theirs.wall;
    const target = `<= ${atMost} ${ratio <= atMost ? 'met' : 'MISSED'}`;
    const [wall, cpu] = ['wall', 'cpu'].map((cost) => [ours[cost].toFixed(0), theirs[cost].toFixed(0)]);
    printRow(name, peer, ...wall, ratio.toFixed(2), target, ...cpu.map((ms) => ms.replace('NaN', '-')));
  } catch (thrown) {
    console.error(`${name} FAILED: ${thrown.message}`);
    process.exitCode = 1;
  }
  for (const { finish } of contenders) if (finish) console.log(`  ${await finish()}`);
}

const words = process.argv.slice(2).map((word) => word.toLowerCase());
const chosen = CASES.filter(
  ({ name, peer }) => !words.length || words.some((word) => `${name} ${peer}`.toLowerCase().includes(word)),
);
if (!chosen.length) {
  console.error(`No case matches. The cases are:\n${CASES.map(({ name }) => `  ${name}`).join('\n')}`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
console.log(`Medians of ${ROUNDS} rounds, in milliseconds. The ratio is Fanfold's time over the peer's.\n`);
printRow('Case', 'Peer', 'Fanfold', 'Peer', 'Ratio', 'Target', 'Fanfold CPU', 'Peer CPU');
const folder = mkdtempSync(join(tmpdir(), 'fanfold-bench-'));
try {
  for (const each of chosen) await runCase(each, folder);
} finally {
  rmSync(folder, { recursive: true });
}
