// A set is a folder, named for the store's version, with what that release wrote and what it answered.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import { parse } from 'yaml';
import { loadNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { NOW } from '../support/run.ts';
import { clientOf, ok } from '../support/team.ts';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));
/** A set has its tokens without this, so that no scanner takes them for a leak. */
export const TOKEN_PREFIX = 'fft_';

export const VERSIONS = readdirSync(FOLDER)
  .map(Number)
  .filter(Number.isInteger)
  .sort((a, b) => a - b);

export function setOf(version) {
  const folder = `${FOLDER}${version}/`;
  return {
    folder,
    store: `${folder}store.sqlite.gz`,
    backup: `${folder}whole.fanfold-backup`,
    notebook: `${folder}notebook.fanfold.yaml`,
    /** It reads and writes user files, so only a server runs it. The set 5 has none. */
    writing: `${folder}writing.fanfold.yaml`,
    answers: `${folder}answers.json`,
    expected: (name) => `${folder}expected/${name}`,
  };
}

export function clientsOf(team, tokens) {
  const clients = Object.entries(tokens).map(([user, token]) => [
    user,
    clientOf(team, { Authorization: `Bearer ${TOKEN_PREFIX}${token}` }),
  ]);
  return Object.fromEntries(clients);
}

/** A stored notebook's report, or the name and the text of each document of its burst. */
export async function renderedBy(client, path) {
  const response = await client.get(path);
  if (response.headers.get('Content-Type') !== 'application/zip') return ok(response);
  const documents = Object.entries(unzipSync(new Uint8Array(await response.arrayBuffer())));
  return documents.map(([name, bytes]) => `${name}\n${strFromU8(bytes)}`).join('');
}

/** The text of each transaction's report, by its name. */
export async function reportsOf(path) {
  const [notebook, reports] = [await loadNotebook(path), []];
  for (const { name } of parse(readFileSync(path, 'utf8')).transactions) {
    const report = await renderResult(await runTransaction(notebook, { transaction: name, now: NOW }));
    reports.push({ name: `notebook-${name.toLowerCase()}`, text: await report.text(), warnings: report.warnings });
  }
  return reports;
}
