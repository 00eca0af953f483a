import { notebook } from '../checks.ts';
import { STORE } from '../team.ts';

const STAFF = 'NAME,DEPT,MANAGER,HIRED\nAda,Sales,ann,31/01/2020\nBo,Stores,bob,01/02/2021\n';

export default {
  files: {
    'staff.csv': STAFF,
    'my-staff.fanfold.yaml':
      'fanfold: 1\nfiles: { STAFF: { shared: STAFF } }\ntransactions: [{ name: VIEW, file: STAFF }]\n',
  },
  async before(desk) {
    // Granting a connection does not open it.
    desk.exported.FANFOLD_CONNECTION_SHOP = 'postgresql://127.0.0.1/shop';
    await desk.run(`${STORE}
      fanfold admin users add ann --administrator
      fanfold admin users add bob
      fanfold admin groups add analysts
      TOKEN=$(fanfold admin tokens add ann Files --scopes admin)`);
  },
  serve: ['--team'],
  blocks: { 'MANAGER = *USER': notebook({ flags: '--user ann' }) },
};
