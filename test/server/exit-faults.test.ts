import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fanfold, launch, startServer } from '../support/command.ts';
import { diagnosticsOf, notebookText, rows, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { FAULTY, FOUR, SOUND } from './exit-modules.ts';
import { eventually, expectProblem, form, render } from './requests.ts';

const scratch = scratchFolders();
const exits = scratch({
  ...FAULTY,
  ...SOUND,
  'hangs-loading.js': 'for (;;);',
  // It says where it runs, for the tests that see its process go.
  'stays.js': `import { writeFileSync } from 'node:fs';
    export default ([file]) => { writeFileSync(file, String(process.pid)); for (;;); };`,
});
const calling = (name, parameter = 'KEY') => ({
  worksheet: show('KEY', 'QTY'),
  exits: [{ name, place: 'before-output', parameters: [parameter] }],
});
const notebook = (...exit) => notebookText(FOUR, calling(...exit));

function staying() {
  const file = join(scratch(), 'pid');
  const isAlive = (pid) => {
    try {
      // Where nobody reaps an orphan, it stays in the list of processes.
      return process.kill(pid, 0) && !(existsSync('/proc') && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')));
    } catch {
      return false;
    }
  };
  return {
    text: notebookText(`KEY,QTY\n${file},1\n`, calling('stays')),
    /** Waits for the exit, takes the step, and then waits for the exit's process to go. */
    async goesAfter(step) {
      await eventually(() => expect(readFileSync(file, 'utf8')).toMatch(/^\d+$/));
      const pid = Number(readFileSync(file, 'utf8'));
      expect(isAlive(pid)).toBe(true);
      await step();
      await eventually(() => expect(isAlive(pid)).toBe(false));
    },
  };
}

describe('in the library', () => {
  test.concurrent.each([
    ['throws', {}, 'exit-failed', 'threw RangeError: no rate (throws.js, line 3).'],
    ['throws-text', {}, 'exit-failed', "threw 'no rate'."],
    ['throws-later', {}, 'exit-failed', 'threw Error: late (throws-later.js, line 3).'],
    ['leaves', {}, 'exit-failed', 'called process.exit(0).'],
    ['waits', { exitSeconds: 3 }, 'limit', 'took longer than the limit of 3 seconds.'],
    ['blocks', { exitSeconds: 3 }, 'limit', 'took longer than the limit of 3 seconds.'],
    ['heap', { exitMemory: 64 }, 'limit', 'needed more than the limit of 64 MiB of memory.'],
    ['buffers', { exitMemory: 64 }, 'limit', 'needed more than the limit of 64 MiB of memory.'],
  ])('%s fails its run, by name and record', async (name, limits, code, problem) => {
    const [fault] = await diagnosticsOf(() => rows(FOUR, calling(name), { exits, ...limits }));
    expect(fault).toMatchObject({ code, line: 1, path: ['transactions', 0, 'exits', 0, 'name'] });
    expect(fault.message).toContain(`In record 3 of F, the exit ${name} at before-output ${problem}`);
  });

  test('so does one whose process is killed, or that never loads', async () => {
    const [died] = await diagnosticsOf(() => rows(FOUR, calling('dies'), { exits }));
    expect(died.message).toMatch(/^In record [1-3] of F or a later one, the exit dies .* lost its process/);
    const [hung] = await diagnosticsOf(() => rows(FOUR, calling('hangs-loading'), { exits, exitSeconds: 0.2 }));
    expect(hung.message).toContain('The exit hangs-loading could not be loaded: it took longer');
  });
});

describe('on the command line', () => {
  const file = (text) => join(scratch({ 'n.yaml': text }), 'n.yaml');

  test('what an exit prints goes to standard error', async () => {
    const { status, stdout, stderr } = await fanfold([
      'run',
      file(notebook('prints')),
      '--exits',
      exits,
      '--format',
      'json',
    ]);
    expect([status, JSON.parse(stdout).count]).toEqual([0, 4]);
    expect(stderr).toBe(`loading\n${[...'abcd'].map((key) => `log ${key}\nwrite\nraw\n`).join('')}`);
  });

  test('an endless exit ends with status 1, after its last words', async () => {
    const ended = await fanfold(['run', file(notebook('spins')), '--exits', exits, '--exit-seconds', '3']);
    expect(ended).toMatchObject({ status: 1, stdout: '' });
    expect(ended.stderr).toMatch(/^about to spin\n.*:1:\d+: error limit: In record 3 of F, the exit spins/);
  });

  test('check calls no exit, and count only those before the selection', async () => {
    const path = file(notebook('throws'));
    expect((await fanfold(['check', path, '--exits', exits])).stdout).toContain(': ok');
    expect((await fanfold(['count', path, '--exits', exits])).stdout).toBe('4\n');
    expect(await fanfold(['check', path])).toMatchObject({ status: 1, stderr: expect.stringContaining('--exits DIR') });
    expect((await fanfold(['run', path, '--exits', path])).status).toBe(2);
  });

  test('a module beside the notebook is not an exit', async () => {
    const folder = scratch({ 'n.yaml': notebook('mine'), 'mine.js': 'export default () => {};' });
    const { stderr } = await fanfold(['run', 'n.yaml', '--exits', exits], { cwd: folder });
    expect(stderr).toContain('error unknown-exit');
  });

  test('the exit goes with a command that is killed', async () => {
    const { text, goesAfter } = staying();
    const { child } = launch(['run', file(text), '--exits', exits, '--exit-seconds', '300']);
    await goesAfter(() => child.kill('SIGKILL'));
  });
});

describe('on the server', () => {
  let [url, stop] = [];
  beforeAll(async () => {
    ({ url, stop } = await startServer([
      '--exits',
      exits,
      '--exit-seconds',
      '3',
      '--exit-memory',
      '64',
      '--workers',
      '1',
    ]));
  });
  afterAll(() => stop());
  const counted = async () => (await render(url, notebook('counts', 'QTY'), 'format=csv')).text();
  const post = (path, body) => fetch(`${url}${path}`, { method: 'POST', body: JSON.stringify(body) });

  test.each([
    ['throws', 'exit-failed'],
    ['leaves', 'exit-failed'],
    ['waits', 'limit'],
    ['buffers', 'limit'],
  ])('%s gets 422, and the next run starts afresh', async (name, code) => {
    const { detail } = await expectProblem(await render(url, notebook(name)), 422, code);
    expect(detail).toContain(`In record 3 of F, the exit ${name} `);
    expect(await counted()).toMatch(/a,1\s+b,2\s+c,3\s+d,4/);
  });

  test('neither a bundle nor an upload brings a module', async () => {
    const code = new TextEncoder().encode('export default () => {};');
    const bundle = zipSync({
      'n.fanfold.yaml': new TextEncoder().encode(notebook('mine')),
      'mine.js': code,
      'exits/mine.js': code,
    });
    await expectProblem(await render(url, bundle), 422, 'unknown-exit');
    await expectProblem(
      await render(url, form({ notebook: notebook('mine'), 'exit.mine': [code, 'mine.js'] })),
      400,
      'bad-request',
    );
  });

  test('the page can describe an exit, and call it in batches that share their state', async () => {
    const described = { name: 'counts', description: 'Counts its calls.', parameters: ['The count'] };
    expect(await (await fetch(`${url}/api/v1/exits/Counts`)).json()).toEqual(described);
    await expectProblem(await fetch(`${url}/api/v1/exits/..%2Fcounts`), 404, 'unknown-exit');
    const run = (await post('/api/v1/exit-runs')).headers.get('Location');
    const fields = [{ name: 'N', format: 'I4', writable: true }];
    const batch = { exit: 'counts', place: 'before-sort', fields, first: 1, count: 1, columns: [[0]] };
    await post(run, batch);
    expect(await (await post(run, batch)).json()).toEqual({ changes: [[0, 0, 2]], rejected: [] });
    await expectProblem(await post(run, { ...batch, count: 2 }), 400, 'bad-request');
    await expectProblem(await post(run, { ...batch, exit: join(exits, 'counts.js') }), 404, 'unknown-exit');
    expect((await fetch(`${url}${run}`, { method: 'DELETE' })).status).toBe(204);
    await expectProblem(await post(run, batch), 404, 'unknown-run');
  });

  test('only so many runs of the page are open at once', async () => {
    const open = [await post('/api/v1/exit-runs'), await post('/api/v1/exit-runs')];
    await expectProblem(await post('/api/v1/exit-runs'), 503, 'busy');
    for (const { headers } of open) await fetch(`${url}${headers.get('Location')}`, { method: 'DELETE' });
  });
});

test('a server answers while an exit hangs, and ends it when its client leaves', async () => {
  const { url, stop } = await startServer(['--exits', exits, '--exit-seconds', '300']);
  try {
    const [{ text, goesAfter }, client] = [staying(), new AbortController()];
    render(url, text, '', { signal: client.signal }).catch(() => undefined);
    await goesAfter(async () => {
      expect((await render(url, notebook('counts', 'QTY'))).status).toBe(200);
      client.abort();
    });
  } finally {
    await stop();
  }
});

test('a run that a page has left open does not keep its server from stopping', async () => {
  const { url, stop } = await startServer(['--exits', exits], { timeout: 50_000, killSignal: 'SIGKILL' });
  expect((await fetch(`${url}/api/v1/exit-runs`, { method: 'POST' })).status).toBe(201);
  expect((await stop()).status).toBe(0);
});

test('a server without a folder runs no exit but those of its samples', async () => {
  const { url, stop } = await startServer();
  try {
    expect(await (await fetch(`${url}/api/v1/exits`)).json()).toEqual({ enabled: false, exits: [] });
    await expectProblem(await render(url, notebook('in-words')), 422, 'no-exits');
    const sample = await fetch(`${url}/api/v1/libraries/samples/notebooks/31-user-exits/render`);
    expect(await sample.text()).toContain('nine thousand six hundred four and 50/100');
  } finally {
    await stop();
  }
});
