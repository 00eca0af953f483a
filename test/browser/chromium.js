// Finds a Chromium on this machine, or installs one. The browser tests and the benchmark never go without.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
/** The browser has no business on the network. */
const ARGS = [
  '--disable-gpu',
  '--disable-quic',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

function installed() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return [...onPath, ...PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

/** On Linux, a development dependency holds a Chromium with the few libraries that it needs. */
async function unpacked() {
  const { default: packaged, inflate } = await import('@sparticuz/chromium');
  const executablePath = await packaged.executablePath();
  await inflate(
    join(dirname(createRequire(import.meta.url).resolve('@sparticuz/chromium')), '../../bin/al2023.tar.br'),
  );
  const libraries = [join(tmpdir(), 'al2023', 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return {
    executablePath,
    env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: join(tmpdir(), 'fonts') },
  };
}

function downloaded() {
  const cli = join(dirname(createRequire(import.meta.url).resolve('playwright-core')), 'cli.js');
  spawnSync(process.execPath, [cli, 'install', 'chromium', '--no-shell'], { stdio: ['ignore', 2, 2] });
  if (!existsSync(chromium.executablePath()))
    throw new Error('No Chromium was found or installed. Name one in CHROMIUM.');
  return chromium.executablePath();
}

/** The options that launch it. `CHROMIUM` names a browser, or is `packaged` for the one among the dependencies. */
export async function browserOptions() {
  const wanted = process.env.CHROMIUM;
  const found = wanted === 'packaged' ? undefined : wanted || installed();
  if (found) return { executablePath: found, args: ARGS };
  const isPackaged = process.platform === 'linux' && process.arch === 'x64';
  return { ...(isPackaged ? await unpacked() : { executablePath: downloaded() }), args: ARGS };
}

export async function launchBrowser() {
  return chromium.launch(await browserOptions());
}
