// Finds a Chromium on this machine, or installs one. The browser tests and the benchmark never go without.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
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

/** The package unpacks into the temporary folder, so a child process is given `folder` as that. */
function unpackInto(folder, entry) {
  const archives = ['chromium.br', 'fonts.tar.br', 'swiftshader.tar.br', 'al2023.tar.br'];
  const script = 'for (const path of process.argv.slice(2)) require(process.argv[1]).inflate(path)';
  const paths = ['lambdafs.cjs', ...archives.map((name) => `../../bin/${name}`)].map((path) => join(entry, path));
  execFileSync(process.execPath, ['-e', script, ...paths], { env: { ...process.env, TMPDIR: folder } });
  writeFileSync(
    join(folder, 'fonts', 'fonts.conf'),
    '<fontconfig><dir prefix="relative">.</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>',
  );
}

/** On Linux, a development dependency holds a Chromium with the few libraries that it needs. */
function unpacked() {
  const entry = dirname(createRequire(import.meta.url).resolve('@sparticuz/chromium'));
  const { version } = JSON.parse(readFileSync(join(entry, '../../package.json'), 'utf8'));
  const folder = join(tmpdir(), `fanfold-chromium-${version}-${process.getuid()}`);
  if (!existsSync(folder)) {
    // Test files start together, and none may launch a browser that another is still writing.
    const draft = mkdtempSync(`${folder}-`);
    try {
      unpackInto(draft, entry);
      renameSync(draft, folder);
    } catch (thrown) {
      rmSync(draft, { recursive: true, force: true });
      if (!existsSync(folder)) throw thrown;
    }
  }
  const libraries = [join(folder, 'al2023', 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return {
    executablePath: join(folder, 'chromium'),
    env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: join(folder, 'fonts') },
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
export function browserOptions() {
  const wanted = process.env.CHROMIUM;
  const found = wanted === 'packaged' ? undefined : wanted || installed();
  if (found) return { executablePath: found, args: ARGS };
  const isPackaged = process.platform === 'linux' && process.arch === 'x64';
  return { ...(isPackaged ? unpacked() : { executablePath: downloaded() }), args: ARGS };
}

export function launchBrowser() {
  return chromium.launch(browserOptions());
}
