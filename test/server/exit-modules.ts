// Exits for the tests, by file name.
const on = (key, code) => `export default async function ([key]) {\n  if (key === '${key}') {\n    ${code}\n  }\n}`;

export const FOUR = 'KEY,QTY,PRICE\na,1,1.50\nb,2,20.25\nc,3,\nd,4,4.00\n';

/** Each goes wrong in the third record of FOUR. */
export const FAULTY = {
  'throws.js': on('c', `throw new RangeError('no rate');`),
  'throws-text.js': on('c', `throw 'no rate';`),
  'throws-later.js': on('c', `await new Promise(() => setTimeout(() => { throw new Error('late'); }));`),
  'spins.js': on('c', `console.log('about to spin'); for (;;);`),
  'waits.js': on('c', `await new Promise(() => {});`),
  'blocks.js': on(
    'c',
    `(await import('node:child_process')).execFileSync(process.execPath, ['-e', 'setTimeout(() => {}, 60_000)']);`,
  ),
  'leaves.js': on('c', `process.exit(0);`),
  'heap.js': on('c', `for (const all = []; ; ) all.push(new Array(10_000).fill(0.5));`),
  'buffers.js': on('c', `for (const all = []; ; ) all.push(Buffer.alloc(1 << 20, 1));`),
  'dies.js': on('c', `process.kill(process.pid, 'SIGKILL'); for (;;);`),
};

export const SOUND = {
  'counts.js': `export const description = 'Counts its calls.';
    export const parameters = ['The count'];
    let calls = 0;
    export default (values) => { values[0] = ++calls; };`,
  'prints.js': `import { writeSync } from 'node:fs';
    console.log('loading');
    export default ([key]) => { console.log('log', key); process.stdout.write('write\\n'); writeSync(1, 'raw\\n'); };`,
};
