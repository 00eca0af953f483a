import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fanfoldCommand } from '../contenders.js';
import { printedFigures } from '../printed-figures.js';
import { ROWS, salesFile } from '../sales.js';
import { notebookText, SUMMARY } from '../work.js';

const COMMAND = fileURLToPath(new URL('../../../dist/bin/fanfold.js', import.meta.url));
const SALES = { userFile: 'SALES' };
const PAGE = 4096;
const SHARE_AT_MOST = 0.02;

function filesIn(home) {
  const names = readdirSync(home, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
  return new Map(names.map((name) => [name, readFileSync(join(home, name))]));
}

/** The size of the store's pages that are new or differ afterwards. */
function bytesChangedBy(work, home) {
  const before = filesIn(home);
  work();
  let changed = 0;
  for (const [name, bytes] of filesIn(home)) {
    const old = before.get(name) ?? Buffer.alloc(0);
    for (let at = 0; at < bytes.length; at += PAGE)
      if (!bytes.subarray(at, at + PAGE).equals(old.subarray(at, at + PAGE))) changed += PAGE;
  }
  return changed;
}

export default {
  name: 'process: user file summary',
  peer: 'the same CSV',
  atMost: 1,
  prepare(folder) {
    const [data, home, raise] = [salesFile(folder, ROWS), join(folder, 'home'), join(folder, 'raise.fanfold.yaml')];
    const fanfold = (...args) => execFileSync(process.execPath, [COMMAND, ...args, '--home', home], { stdio: 'pipe' });
    fanfold('files', 'create', 'SALES', '--from', data, '--unique', 'ID');
    const finish = () => {
      const change = { selection: `ID = ${ROWS / 2}`, calculation: 'PRICE = PRICE + 1' };
      writeFileSync(
        raise,
        notebookText(SALES, { maintenance: 'update-multiple', worksheet: [{ field: 'PRICE' }], ...change }),
      );
      const written = bytesChangedBy(() => fanfold('apply', raise), home);
      const { bytes, lastChange } = JSON.parse(fanfold('files', 'info', 'SALES', '--format', 'json'));
      if (lastChange?.count !== 1) throw new Error('The update did not change one record.');
      const [kib, mib, share] = [written / 2 ** 10, bytes / 2 ** 20, written / bytes];
      const target = `<= ${100 * SHARE_AT_MOST}% ${share <= SHARE_AT_MOST ? 'met' : 'MISSED'}`;
      return `Changing one record wrote ${kib} KiB, or ${(100 * share).toFixed(1)}% of the file's ${mib.toFixed(1)} MiB: ${target}`;
    };
    const figures = (path) => printedFigures(readFileSync(path, 'utf8'));
    return [
      { ...fanfoldCommand(SALES, SUMMARY, join(folder, 'user-file.txt'), figures, ['--home', home]), finish },
      fanfoldCommand(data, SUMMARY, join(folder, 'user-file-csv.txt'), figures),
    ];
  },
};
