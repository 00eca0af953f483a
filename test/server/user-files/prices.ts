import { expect } from 'vitest';
import { ok } from '../../support/team.ts';

export const PRICES = 'CODE,NAME,PRICE\nA1,Anchor,10.50\nB2,Buoy,20.25\nC3,Cleat,3.00\n';
export const MORE = 'CODE,NAME,PRICE\nD4,Davit,99.00\n';

export function upload(client, name, csv = PRICES, query = 'unique=CODE', headers = {}) {
  return client.post(`user-files/${name.includes('/') ? name : `~/${name}`}/upload?${query}`, csv, headers);
}

/** A notebook of one transaction on the file F. */
export function notebookOn(file, transaction = {}, more = {}) {
  return JSON.stringify({
    fanfold: 1,
    files: { F: file, ...more },
    transactions: [{ name: 'T', file: 'F', ...transaction }],
  });
}

/** A user file as CSV, through a report. */
export async function csvOf(client, userFile, keys = {}) {
  return (await ok(client.post('render?format=csv', notebookOn({ userFile, ...keys })))).replaceAll('\r', '');
}

/** The status, the code and the words of a refusal. */
export async function refusalOf(responding) {
  const response = await responding;
  const { diagnostics } = await response.json();
  expect(diagnostics, `status ${response.status}`).toBeDefined();
  return `${response.status} ${diagnostics[0].code}: ${diagnostics[0].message}`;
}
