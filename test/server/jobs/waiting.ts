// Jobs that run for as long as a test wants, and waiting for jobs.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { notebookText, show } from '../../support/run.ts';
import { ok } from '../../support/team.ts';
import { eventually } from '../requests.ts';

export const EXITS = {
  'gate.js': `import { appendFileSync, existsSync } from 'node:fs';
    export default async ([path]) => {
      appendFileSync(path + '.reached', '.');
      while (!existsSync(path)) await new Promise((resolve) => setTimeout(resolve, 20));
    };`,
};

export const SMALL = notebookText('NAME,QTY\nbolt,2\nnut,5\n');

/** A notebook whose run stands still until `open` is called. Its one record is `csv`. */
export function gateIn(folder, more = {}) {
  const path = join(folder, 'open');
  const arrivals = () => (existsSync(`${path}.reached`) ? readFileSync(`${path}.reached`).length : 0);
  const exits = [{ name: 'gate', place: 'before-output', parameters: ['PATH'] }];
  return {
    text: notebookText(`PATH,QTY\n${path},7\n`, { worksheet: show('QTY'), exits, ...more }),
    csv: 'QTY\n7\n',
    reached: (times = 1) => eventually(() => expect(arrivals()).toBe(times)),
    open: () => writeFileSync(path, ''),
  };
}

/** Gives the job once it is like `wanted`. */
export function jobLike(client, { id }, wanted) {
  return eventually(async () => {
    const job = await ok(client.get(`jobs/${id}`));
    expect(job).toMatchObject(wanted);
    return job;
  });
}

export async function ended(client, submitting) {
  return jobLike(client, await ok(submitting), { status: expect.stringMatching(/done|failed|cancelled/) });
}

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
