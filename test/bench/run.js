// npm run bench [-- WORD...]: the cases whose name or peer holds one of the words, or all of them.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CASES, GROWTH_CASES } from './cases.js';
import { compare, ROUNDS } from './compare.js';
import { AT_MOST, FACTOR, measureGrowth } from './growth.js';

const WIDTHS = [-32, -13, 10, 8, 6, -14, 11, 8];
const GROWTH_WIDTHS = [-16, 9, -12, 8, 10, 6, -12];

function printCells(widths, cells) {
  const padded = cells.map((cell, i) => (widths[i] < 0 ? cell.padEnd(-widths[i]) : cell.padStart(widths[i])));
  console.log(padded.join('  '));
}

const printRow = (...cells) => printCells(WIDTHS, cells);
const printGrowthRow = (...cells) => printCells(GROWTH_WIDTHS, cells);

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

async function runGrowthCase(growthCase, folder) {
  const { name, rows } = growthCase;
  try {
    const costs = await measureGrowth(growthCase, folder);
    for (const [cost, unit] of Object.entries({ wall: 'elapsed, ms', cpu: 'CPU, ms', memory: 'memory, MiB' })) {
      const { small, large, ratio } = costs[cost];
      const target = `<= ${AT_MOST} ${ratio > 0 && ratio <= AT_MOST ? 'met' : 'MISSED'}`;
      printGrowthRow(name, String(rows), unit, small.toFixed(0), large.toFixed(0), ratio.toFixed(1), target);
    }
  } catch (thrown) {
    console.error(`${name} FAILED: ${thrown.message}`);
    process.exitCode = 1;
  }
}

const words = process.argv.slice(2).map((word) => word.toLowerCase());
const isChosen = ({ name, peer = '' }) =>
  !words.length || words.some((word) => `${name} ${peer}`.toLowerCase().includes(word));
const [chosen, chosenGrowth] = [CASES.filter(isChosen), GROWTH_CASES.filter(isChosen)];
if (!chosen.length && !chosenGrowth.length) {
  const names = [...CASES, ...GROWTH_CASES].map(({ name }) => `  ${name}`);
  console.error(`No case matches. The cases are:\n${names.join('\n')}`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
const folder = mkdtempSync(join(tmpdir(), 'fanfold-bench-'));
try {
  if (chosen.length) {
    console.log(`Medians of ${ROUNDS} rounds, in milliseconds. The ratio is Fanfold's time over the peer's.\n`);
    printRow('Case', 'Peer', 'Fanfold', 'Peer', 'Ratio', 'Target', 'Fanfold CPU', 'Peer CPU');
  }
  for (const each of chosen) await runCase(each, folder);
  if (chosenGrowth.length) {
    console.log(`\nThe cost of ${FACTOR} times the rows, net of a run on a few rows. Medians of whole processes.\n`);
    printGrowthRow('Case', 'Rows', 'Cost', 'For them', `${FACTOR} times`, 'Ratio', 'Target');
  }
  for (const each of chosenGrowth) await runGrowthCase(each, folder);
} finally {
  rmSync(folder, { recursive: true });
}
