import { expect } from 'vitest';
import { parse } from 'yaml';
import { expectJson } from '../checks.ts';
import { rowsOf } from '../markdown.ts';
import { API, HOME, TEAM } from '../team.ts';

async function scraped(desk, text) {
  const [{ metrics_path }] = parse(text).scrape_configs;
  await desk.run(`
    fanfold admin users add monitor --administrator
    TOKEN=$(fanfold admin tokens add monitor Prometheus --scopes metrics)
    fanfold serve --team`);
  const metrics = await desk.run(`curl -H "Authorization: Bearer $TOKEN" http://127.0.0.1:4132${metrics_path}`);
  const names = [...metrics.matchAll(/^# TYPE (fanfold_\w+)/gm)].map(([, name]) => name);
  expect(
    rowsOf('operation', 'Metric')
      .flatMap(([{ code }]) => code)
      .sort(),
  ).toEqual(names.sort());
}

async function logged(desk, text) {
  desk.write(
    'wrong.fanfold.yaml',
    'fanfold: 1\nfiles: { F: { csv: "A\\n1" } }\ntransactions: [{ name: T, file: F, selection: PRISE > 0 }]',
  );
  await desk.run(`${TEAM}\nTOKEN=$(fanfold admin tokens add ann Reports)`);
  await desk.attempt(`curl -H "Authorization: Bearer $TOKEN" --data-binary @wrong.fanfold.yaml ${API}/render`);
  const { stderr } = await desk.server.stop();
  const line = stderr.split('\n').find((each) => each.includes('"msg":"request"'));
  expectJson(line, text, ['time', 'pid', 'hostname', 'requestId', 'address', 'ms']);
}

export default { replace: HOME, blocks: { '"requestId"': logged, scrape_configs: scraped } };
