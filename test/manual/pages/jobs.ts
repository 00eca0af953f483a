import { commandsOf } from '../shell.ts';
import { TEAM } from '../team.ts';

/** The reader takes the id from the first answer, and waits. */
async function followed(desk, script) {
  const [submit, ...rest] = commandsOf(script);
  desk.variables.ID = JSON.parse(await desk.run(submit)).id;
  await desk.run(['fanfold jobs wait $ID', ...rest].join('\n'));
}

export default {
  before: `${TEAM}\nfanfold admin users add clerk --copy-of ann`,
  serve: ['--data', '.'],
  blocks: { 'jobs?format=pdf': followed },
};
