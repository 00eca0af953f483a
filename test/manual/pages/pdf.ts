import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/command.ts';
import { notebook, program } from '../checks.ts';

const before = `
import { loadNotebook, renderResult, runTransaction } from 'fanfold';
const result = await runTransaction(await loadNotebook('names.fanfold.yaml'));`;

export default {
  files: {
    'names.fanfold.yaml': '{ fanfold: 1, files: { F: { csv: "NAME\\n⍼" } }, transactions: [{ name: NAMES, file: F }] }',
    'fonts/added.ttf': readFileSync(join(ROOT, 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf')),
  },
  blocks: { 'pdfa: true': notebook({ flags: '-o tagged.pdf' }), renderResult: program({ before }) },
};
