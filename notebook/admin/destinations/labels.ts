import { type Diagnostic } from '../../../core/index.ts';

export const LABELS = {
  seconds: 'Seconds to wait for an answer',
  user: 'User name',
  maxMegabytes: 'Most megabytes a document',
  days: 'Days to keep a document',
  path: 'Folder',
  existing: 'If a file has the name',
  host: 'Mail server',
  port: 'Port',
  from: 'Sender’s address',
  fromName: 'Sender’s name',
  replyTo: 'Address for replies',
  url: 'Address',
  sides: 'Sides',
  maxCopies: 'Most copies',
  domains: 'Allowed domains',
  certificate: 'Certificate to trust',
};

export type Labelled = keyof typeof LABELS;

/** The server names a setting by its key. */
export function inFormWords(diagnostic: Diagnostic): Diagnostic {
  const [, key = '', problem] = /^(\w+)\S*: (.*)$/s.exec(diagnostic.message) ?? [];
  if (!Object.hasOwn(LABELS, key)) return diagnostic;
  const said = problem.endsWith('received undefined.') ? 'This needs a value.' : problem;
  return { ...diagnostic, message: `${LABELS[key as Labelled]}: ${said}` };
}
