import { burstMentions } from '../burst/mentions.ts';
import { chartMentions } from '../charts/mentions.ts';
import { type Path } from '../diagnostics/diagnostic.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { exitMentions } from '../exits/mentions.ts';
import { layoutMentions } from '../layout/mentions.ts';
import { letterMentions } from '../letters/mentions.ts';
import { tabularMentions } from '../tabular/mentions.ts';
import { type Mention } from './scope.ts';

/** The fields that a part of a transaction names, each with its path and, inside a longer text, its span. */
export type Mentions = (spec: TransactionSpec, path: Path) => Mention[];

/** Those outside the joins, the worksheet and the editors. */
export const otherMentions: Mentions = (spec, path) =>
  [tabularMentions, letterMentions, layoutMentions, chartMentions, exitMentions, burstMentions].flatMap((mentions) =>
    mentions(spec, path),
  );
