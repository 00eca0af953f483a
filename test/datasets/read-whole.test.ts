import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readWhole } from '../../server/files/read-whole.ts';

test.each([0, 100, 2 ** 21 + 1])('a file of %i bytes is read as it was written', async (size) => {
  const folder = mkdtempSync(join(tmpdir(), 'fanfold-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [path, bytes] = [join(folder, 'data'), Buffer.alloc(size, 'seven b')];
  writeFileSync(path, bytes);
  expect(bytes.equals(await readWhole(path))).toBe(true);
});
