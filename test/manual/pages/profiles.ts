import { errorOf, saved } from '../checks.ts';
import { API, STORE } from '../team.ts';

async function stored(desk, text) {
  await saved('profile.json', `curl -X PATCH --json @profile.json ${API}/users/ann`)(desk, `{ "profile": ${text} }`);
}

export default {
  files: {
    'many.csv': `N\n${'1\n'.repeat(12_400)}`,
    'many.fanfold.yaml': 'fanfold: 1\nfiles: { MANY: many.csv }\ntransactions: [{ name: SALES, file: MANY }]\n',
  },
  before: `${STORE}\nfanfold admin users add ann`,
  blocks: {
    '"modes"': stored,
    async 'profile-limit'(desk, text) {
      await desk.run('fanfold admin profile change ann --set batch.records=10000');
      await errorOf('fanfold run many.fanfold.yaml --user ann')(desk, `…${text}…`);
    },
  },
};
