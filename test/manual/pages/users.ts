import { saved } from '../checks.ts';
import { STORE } from '../team.ts';

export default {
  before: `${STORE}\nfanfold admin libraries add sales`,
  blocks: { 'copy of': saved('users.csv', 'fanfold admin users import users.csv --update --add-groups') },
};
