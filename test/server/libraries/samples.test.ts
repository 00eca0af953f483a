import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEMO_FOLDER } from '../../../server/http/samples.ts';
import { ok } from '../../support/team.ts';
import { at, useShelf } from './shelf.ts';

const SAMPLES = readdirSync(`${DEMO_FOLDER}/samples`).map((file) => file.replace('.fanfold.yaml', ''));
const team = useShelf({ args: ['--exits', `${DEMO_FOLDER}/exits`] });

it('lists the samples as a library', async () => {
  expect((await ok(team.eve.get('libraries/samples/notebooks'))).map(({ name }) => name).sort()).toEqual(
    SAMPLES.toSorted(),
  );
});

it.each(SAMPLES)('copies %s with its data, through a bundle, and as a template', async (name) => {
  const { eve } = team;
  const report = (address) => eve.read(address, '/render?format=csv&now=2026-01-02');
  const copy = (body) => ok(eve.post(at(`samples/${name}`, '/copy'), { library: '~', ...body }));
  expect(await copy({ name })).toMatchObject({ version: 1, draft: null });
  await eve.create(
    `~/${name}-bundled`,
    await (await eve.get(at(`~/${name}`, '/download?format=bundle'))).arrayBuffer(),
  );
  expect(await report(`~/${name}-bundled`)).toBe(await report(`samples/${name}`));
  // Records in its text cannot be left out.
  if (/^ +csv: \|/m.test((await eve.read(`~/${name}`)).text)) return;
  expect(await copy({ name: `${name}-bare`, data: false })).toMatchObject({ version: 1, draft: null });
  expect((await eve.read(`~/${name}-bare`)).data.filter(({ path }) => !path.endsWith('.png'))).toEqual([]);
});
