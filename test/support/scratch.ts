import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

/**
 * Call it at the top of a test file. It gives a function that makes a new folder holding `files`, by their
 * relative paths. All are removed after the file's last test.
 */
export function scratchFolders() {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'fanfold-test-')));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  return (files = {}) => {
    const folder = mkdtempSync(join(parent, 'case-'));
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    return folder;
  };
}
