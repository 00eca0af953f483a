// npm run bench [-- WORD...]: the cases whose name or peer holds one of the words, or all of them.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CASES, GROWTH_CASES, SERVER_CASES } from './cases.js';
import { compare, ROUNDS } from './compare.js';
import { borrowData } from './data/kept.js';
import { AT_MOST, FACTOR, measureGrowth } from './growth.js';
import { measureMemory, MEMORY_AT_MOST, MEMORY_CASES } from './page-memory.js';

const WIDTHS = [-42, -13, 10, 8, 6, -14, 11, 8];
const GROWTH_WIDTHS = [-16, 9, -12, 8, 10, 6, -12];
const MEMORY_WIDTHS = [-20, 14, 14, 14, 6, -14];
const SERVER_WIDTHS = [-56, 36, -14];

function printCells(widths, cells) {
  const padded = cells.map((cell, i) => (widths[i] < 0 ? cell.padEnd(-widths[i]) : cell.padStart(widths[i])));
  console.log(padded.join('  '));
}

const printRow = (...cells) => printCells(WIDTHS, cells);
const printGrowthRow = (...cells) => printCells(GROWTH_WIDTHS, cells);

async function runCase({ name, peer, atMost, turns, prepare }, folder) {
  let contenders = [];
  try {
    contenders = await prepare(folder);
    const [ours, theirs] = await compare(contenders, turns);
    const ratio = ours.wall / theirs.wall;
    const target = `<= ${atMost} ${ratio <= atMost ? 'met' : 'MISSED'}`;
    const [wall, cpu] = ['wall', 'cpu'].map((cost) =>
      [ours, theirs].map((each) => each[cost].toFixed(each[cost] < 100 ? 1 : 0)),
    );
    printRow(name, peer, ...wall, ratio.toFixed(2), target, ...cpu.map((ms) => ms.replace('NaN', '-')));
  } catch (thrown) {
    console.error(`${name} FAILED: ${thrown.message}`);
    process.exitCode = 1;
  }
  for (const { finish } of contenders) {
    const line = await finish?.();
    if (line) console.log(`  ${line}`);
  }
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

function runMemoryCase(memoryCase, folder) {
  try {
    const both = measureMemory(memoryCase, folder);
    const ratio = both[1].working / both[0].working;
    const pair = (spell) => both.map(spell).join(', ');
    const [data, working] = ['data', 'working'].map((key) => pair((each) => (each[key] / 2 ** 20).toFixed(1)));
    const target = `<= ${MEMORY_AT_MOST} ${ratio <= MEMORY_AT_MOST ? 'met' : 'MISSED'}`;
    printCells(MEMORY_WIDTHS, [memoryCase.name, pair(({ pages }) => pages), data, working, ratio.toFixed(2), target]);
  } catch (thrown) {
    console.error(`${memoryCase.name} FAILED: ${thrown.message}`);
    process.exitCode = 1;
  }
}

async function runServerCase({ name, measure }, folder) {
  console.log(`\n${name}\n`);
  try {
    for (const cells of await measure(folder)) printCells(SERVER_WIDTHS, cells);
  } catch (thrown) {
    console.error(`${name} FAILED: ${thrown.message}`);
    process.exitCode = 1;
  }
}

const words = process.argv.slice(2).map((word) => word.toLowerCase());
const isChosen = ({ name, peer = '' }) =>
  !words.length || words.some((word) => `${name} ${peer}`.toLowerCase().includes(word));
const ALL = [CASES, GROWTH_CASES, MEMORY_CASES, SERVER_CASES];
const [chosen, chosenGrowth, chosenMemory, chosenServer] = ALL.map((cases) => cases.filter(isChosen));
if (!ALL.flat().some(isChosen)) {
  const names = ALL.flat().map(({ name }) => `  ${name}`);
  console.error(`No case matches. The cases are:\n${names.join('\n')}`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
const folder = mkdtempSync(join(tmpdir(), 'fanfold-bench-'));
borrowData(folder);
try {
  if (chosen.length) {
    console.log(`Medians of ${ROUNDS} turns or more, in milliseconds. The ratio is Fanfold's time over the peer's.\n`);
    printRow('Case', 'Peer', 'Fanfold', 'Peer', 'Ratio', 'Target', 'Fanfold CPU', 'Peer CPU');
  }
  for (const each of chosen) await runCase(each, folder);
  if (chosenGrowth.length) {
    console.log(`\nThe cost of ${FACTOR} times the rows, net of a run on a few rows. Medians of whole processes.\n`);
    printGrowthRow('Case', 'Rows', 'Cost', 'For them', `${FACTOR} times`, 'Ratio', 'Target');
  }
  for (const each of chosenGrowth) await runGrowthCase(each, folder);
  if (chosenMemory.length) {
    console.log('\nThe memory of rendering a short and a long report, in MiB.\n');
    printCells(MEMORY_WIDTHS, ['Case', 'Pages', 'Data', 'Working', 'Ratio', 'Target']);
  }
  for (const each of chosenMemory) runMemoryCase(each, folder);
  for (const each of chosenServer) await runServerCase(each, folder);
} finally {
  rmSync(folder, { recursive: true });
}
