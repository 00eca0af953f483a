import { expect } from 'vitest';
import { API, STORE } from '../team.ts';

const PASSWORD = 'a long enough phrase';

async function refusesTemps(desk, text) {
  desk.write('hooks/login.mjs', text);
  await desk.run(`${STORE}
    fanfold admin groups add temps
    fanfold admin users add temp --groups temps --ask-password`);
  await desk.run('fanfold serve --team --hooks hooks');
  const response = await fetch(await desk.localised(`${API}/login`), {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', Origin: await desk.url() },
    body: JSON.stringify({ name: 'temp', password: PASSWORD }),
  });
  expect(await response.json()).toMatchObject({ status: 403, detail: 'Sign in from the office.' });
}

export default { typed: `${PASSWORD}\n`, blocks: { 'hooks/login.mjs': refusesTemps } };
