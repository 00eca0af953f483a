import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from 'vitest';

/** Expects the text of `STEM.txt`. Another is left beside it, to be read. */
export function expectGolden(text, stem, check = expect) {
  const [golden, changed] = ['.txt', '.changed.txt'].map((ending) => stem + ending);
  const expected = existsSync(golden) ? readFileSync(golden, 'utf8') : undefined;
  if (text === expected) rmSync(changed, { force: true });
  else writeFileSync(changed, text);
  check(text, `Read ${changed}. If it is right, rename it to ${basename(golden)}`).toBe(expected);
}
