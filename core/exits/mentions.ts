import { type Mentions } from '../planning/mentions.ts';

export const exitMentions: Mentions = ({ exits = [] }, path) =>
  exits.flatMap(({ parameters = [] }, n) =>
    parameters.map((name, i) => ({ name, path: [...path, 'exits', n, 'parameters', i] })),
  );
