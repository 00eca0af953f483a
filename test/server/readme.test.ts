import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { ROOT } from '../support/command.ts';

test("the README's notebook gives the README's report", async () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  const block = (language) => readme.split(`\`\`\`${language}\n`)[1].split('```')[0];
  const result = await runTransaction(parseNotebook(block('yaml'), { directory: ROOT }), { now: '2026-01-02T09:30' });
  expect(await (await renderResult(result)).text()).toBe(block('text'));
});
