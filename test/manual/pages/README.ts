import { notebook } from '../checks.ts';

export default {
  blocks: { 'fanfold: 1': notebook({ as: 'fleet.fanfold.yaml' }) },
  notRun: { 'npm ': 'They install and build the project, and one of them runs these tests.' },
};
