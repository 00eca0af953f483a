import { png } from '../../support/picture.ts';
import { printing, saved } from '../checks.ts';

export default {
  files: { 'acme.png': png(0, 0, 255) },
  within: '{ fanfold: 1, files: { PRICES: datasets/demo/data/prices.csv }, transactions: [] }',
  before: 'fanfold files create NOTES --field TEXT=A',
  blocks: {
    'fanfoldSite:': printing(
      saved('site.yaml', 'fanfold run sales.fanfold.yaml --site site.yaml --strict'),
      'Acme Ltd',
      'Page 1 of 1',
    ),
  },
};
