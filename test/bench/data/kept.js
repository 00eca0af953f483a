// Data files are written when they are first asked for. BENCH_DATA names a folder that keeps them between runs.
import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const KEPT = process.env.BENCH_DATA;

function linkOrCopy(from, to) {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to);
  }
}

export function borrowData(folder) {
  if (!KEPT) return;
  mkdirSync(KEPT, { recursive: true });
  for (const entry of readdirSync(KEPT, { withFileTypes: true }))
    if (entry.isFile()) linkOrCopy(join(KEPT, entry.name), join(folder, entry.name));
}

function keep(folder, name) {
  if (KEPT && !existsSync(join(KEPT, name))) linkOrCopy(join(folder, name), join(KEPT, name));
}

/** The path of a file that `write` makes. */
export async function keptFile(folder, name, write) {
  const path = join(folder, name);
  if (!existsSync(path)) await write(path);
  keep(folder, name);
  return path;
}

/** The path of a file of some lines. */
export function keptText(folder, name, lines) {
  const path = join(folder, name);
  if (!existsSync(path)) writeFileSync(path, `${lines().join('\n')}\n`);
  keep(folder, name);
  return path;
}
