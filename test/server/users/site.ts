// What the tests of users have in common.
import { expect } from 'vitest';
import { ok } from '../../support/team.ts';

export const NOTEBOOK = 'fanfold: 1\nfiles: { F: f.csv }\ntransactions: [{ name: T, file: F }]\n';

/** Saves a new notebook, with `csv` attached. */
export function save(client, library, name, csv = 'N\n1\n2\n3\n') {
  const form = new FormData();
  form.set('notebook', new Blob([NOTEBOOK]));
  form.set('file.F', new Blob([csv]));
  return ok(client.put(`libraries/${library}/notebooks/${name}`, form, { 'If-None-Match': '*' }));
}

/** Adds the administrator root, the common library Sales and the shared file PAY. It gives root's client. */
export async function furnish(team) {
  await team.addUser('root', { administrator: true });
  const root = await team.as('root');
  await ok(root.post('libraries', { name: 'Sales', kind: 'common' }));
  const form = new FormData();
  form.set('definition', JSON.stringify({ name: 'PAY' }));
  form.set('file', new Blob(['N\n1\n']), 'pay.csv');
  await ok(root.post('shared-files', form));
  return root;
}

/** Expects a refusal, and gives its messages. */
export async function refusal(responding, status, code) {
  const response = await responding;
  const problem = await response.json();
  expect([response.status, problem.diagnostics?.[0].code], JSON.stringify(problem)).toEqual([status, code]);
  return problem.diagnostics.map(({ message }) => message);
}
