import { saved } from '../checks.ts';
import { API, STORE } from '../team.ts';

export default {
  before: `${STORE}
    fanfold admin libraries add sales
    fanfold admin notebooks publish sales.fanfold.yaml sales/weekly`,
  blocks: {
    '"executeOnly"': saved(
      'locks.json',
      `curl -X PATCH --json @locks.json ${API}/libraries/sales/notebooks/weekly/locks`,
    ),
  },
};
