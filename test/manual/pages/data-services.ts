import { program } from '../checks.ts';
import { TEAM } from '../team.ts';

export default {
  before: `${TEAM}\nTOKEN=$(fanfold admin tokens add ann Services)`,
  serve: ['--team'],
  blocks: {
    createClient: (desk, text) =>
      program({ typed: true, before: `const token = '${desk.variables.TOKEN}';` })(desk, text),
  },
};
