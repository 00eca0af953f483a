// The ways to check a fenced block. Each is a function of the page's desk and the block's text.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse, stringify } from 'yaml';
import { ROOT } from '../support/command.ts';
import { commandsOf } from './shell.ts';

const CLOCK = /\d{4}-\d\d-\d\d \d\d:\d\d(?=, page)/g;
const EDITORS = ['selection', 'calculation', 'logic'];
const ELISION = '…';

const tidy = (text) =>
  text
    .replace(CLOCK, 'YYYY-MM-DD HH:II')
    .replace(/\f| +$/gm, '')
    .trimEnd();

/** A report's clock may differ, and `…` in what is shown stands for any text, also of several lines. */
export function expectShown(real, shown) {
  const pieces = tidy(shown).split(ELISION);
  const pattern = pieces.map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('.*');
  if (!new RegExp(`^${pattern}$`, 's').test(tidy(real))) expect(tidy(real)).toBe(tidy(shown));
}

/** The keys `varying` need only have a value of the same type, and so does a text that holds `…`. */
export function expectJson(real, shown, varying = []) {
  const loosen = (key, value) =>
    varying.includes(key) || (typeof value === 'string' && value.includes(ELISION))
      ? expect.any(value.constructor)
      : value;
  expect(JSON.parse(real)).toEqual(JSON.parse(shown, loosen));
}

const wanted = (desk, line) => !Object.keys(desk.settings.notRun ?? {}).some((part) => line.includes(part));

async function commands(desk, script) {
  for (const line of commandsOf(script)) if (wanted(desk, line)) await desk.run(line);
}

/** Each `$ command` is followed by all that it writes: to standard error, and then to standard output. */
async function session(desk, transcript) {
  for (const turn of transcript
    .replaceAll(/\\\n\s*/g, '')
    .split(/^\$ /m)
    .slice(1)) {
    const [line, ...shown] = turn.split('\n');
    if (!wanted(desk, line)) continue;
    const { stdout, stderr } = await desk.attempt(line);
    expectShown(stderr + stdout, shown.join('\n'));
  }
}

// Every value stays the text that was written, so that a mask such as 999.90 loses nothing.
const asData = (yaml) => parse(yaml, { schema: 'failsafe' });
const asYaml = (data) => stringify(asData(stringify(data)), { schema: 'failsafe' });

/** A fragment has keys of a notebook, keys of a transaction, or worksheet rows. */
function completed(fragment, base) {
  const [first] = base.transactions;
  if (Array.isArray(fragment)) return completed({ worksheet: fragment }, base);
  if (!fragment.files && !fragment.transactions) return { ...base, transactions: [{ ...first, ...fragment }] };
  const lists = Object.keys(fragment.files ?? {}).map((file) => ({ name: `LIST-${file}`, file }));
  return { ...base, transactions: lists, ...fragment, files: { ...base.files, ...fragment.files } };
}

/**
 * Runs each transaction of a notebook, and accepts no warning. A fragment is first put `within` a notebook's text, at
 * the place that `wrap` gives it. The notebook is saved `as` a file, for later commands, and is run with `flags`.
 */
export function notebook({ as = 'example.fanfold.yaml', flags = '', within, wrap = asData } = {}) {
  return async (desk, text) => {
    const base = () => asData(within ?? desk.settings.within ?? desk.read('sales.fanfold.yaml'));
    const whole = /^fanfold:/m.test(text) ? `${text}\n` : asYaml(completed(wrap(text), base()));
    desk.write(as, await desk.localised(whole));
    for (const { name } of asData(whole).transactions) await desk.run(`fanfold run ${as} -t ${name} --strict ${flags}`);
  };
}

/** The block is the report of a notebook's text. */
export function reportOf(source) {
  return async (desk, text) => {
    await notebook()(desk, source);
    expectShown(desk.output, text);
  };
}

/** Checks a block, and then that what ran last has printed these texts. */
export function printing(check, ...texts) {
  return async (desk, text) => {
    await check(desk, text);
    for (const part of texts) expect(desk.output.replace(/\s+/g, ' ')).toContain(part);
  };
}

/** Saves the block as a file, and then runs a script that uses it. */
export function saved(path, script) {
  return async (desk, text) => {
    desk.write(path, await desk.localised(`${text}\n`));
    await desk.run(script);
  };
}

/** The block is what a script's last command prints. */
export function outputOf(script, compare = expectShown) {
  return async (desk, text) => compare(await desk.run(script), text);
}

/** The block is what a command writes to standard error. */
export function errorOf(line) {
  return async (desk, text) => expectShown((await desk.attempt(line)).stderr, text);
}

/** Compiles strict TypeScript files, each to a `.js` beside it. */
export async function compile(desk, ...paths) {
  const tsc = 'node_modules/typescript/bin/tsc';
  if (!desk.hasCompiler)
    symlinkSync(join(ROOT, 'node_modules/typescript'), join(desk.folder, tsc, '../..'), 'junction');
  desk.hasCompiler = true;
  await desk.run(`node ${tsc} --strict --skipLibCheck --types node --module nodenext ${paths.join(' ')}`);
}

/** Runs a program after the lines `before`. It must print what the comments after its `console.log` calls show. */
export function program({ before = '', typed = false } = {}) {
  return async (desk, text) => {
    desk.write(typed ? 'example.ts' : 'example.js', await desk.localised(`${before}\n${text}\n`));
    if (typed) await compile(desk, 'example.ts');
    const printed = await desk.run('node example.js');
    for (const [, shown] of text.matchAll(/console\.log\(.*; \/\/ (.*)/g)) expect(printed).toContain(shown);
  };
}

/** How a block is checked unless its page says otherwise. Text and JSON are the output of what ran last. */
export const BY_LANGUAGE = {
  sh: commands,
  console: session,
  yaml: notebook(),
  ...Object.fromEntries(EDITORS.map((editor) => [editor, notebook({ wrap: (text) => ({ [editor]: text }) })])),
  js: program(),
  ts: program({ typed: true }),
  text: (desk, text) => expectShown(desk.output, text),
  json: (desk, text) => expectJson(desk.output, text),
};
