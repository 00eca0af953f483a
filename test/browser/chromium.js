// Finds a Chromium on this machine, or installs one. The browser tests and the benchmark never go without.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { fromDebian } from '../support/debian-packages.js';
import { mayInstall, onPath, succeeds } from '../support/programs.js';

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
  return onPath(...NAMES) ?? [...PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

/** Debian's build, or else Playwright's own. */
function install() {
  const cli = join(dirname(createRequire(import.meta.url).resolve('playwright-core')), 'cli.js');
  const debian = fromDebian(['chromium', 'fonts-liberation'], (root) => ({
    chromium: join(root, 'usr/lib/chromium/chromium'),
  }));
  if (debian) return installed() ?? debian.chromium;
  if (mayInstall()) succeeds(process.execPath, [cli, 'install', 'chromium', '--no-shell']);
  return installed();
}

/** The options that launch it. `CHROMIUM` names a browser. */
export function browserOptions() {
  const executablePath = process.env.CHROMIUM || (installed() ?? install());
  if (!executablePath) throw new Error('No Chromium was found or installed. Name one in CHROMIUM.');
  return { executablePath, args: ARGS };
}

export function launchBrowser() {
  return chromium.launch(browserOptions());
}
