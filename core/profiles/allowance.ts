// What can be judged only once there are records or pages. Passing a limit ends the run; nothing is ever cut short.
import { fault, type Path } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import type { Stage } from '../engine/result.ts';
import type { Plan } from '../planning/plan.ts';
import { type Destination, type Mode } from './names.ts';
import { type Allowance, ceilingOf, whyForbidden } from './profile.ts';

export const FORBIDDEN = 'profile-forbids';
export const OVER_LIMIT = 'profile-limit';

interface Held {
  readonly allowance?: Allowance;
  readonly transaction: string;
  readonly path: Path;
}

export function refuseForbidden({ allowance }: Pick<Held, 'allowance'>, what: Mode | Destination): void {
  const why = whyForbidden(allowance?.profile, what, allowance?.files);
  if (why) throw fault(FORBIDDEN, why);
}

export function refuseManyPages({ allowance, transaction, path }: Held, pages: number): void {
  const ceiling = ceilingOf(allowance?.profile, 'pages', allowance?.files);
  if (!ceiling || pages <= ceiling.most) return;
  const message = `${transaction} has ${counted(pages, 'page')}, more than ${ceiling.words}. Select fewer records, or print a summary.`;
  throw fault(OVER_LIMIT, message, { path: [...path, 'name'] });
}

function stageWords({ step, file }: Stage): string {
  if (step === 'link' || step === 'lookup') return ` with ${file}`;
  return step === 'flatten' ? ' once flattened' : '';
}

/** The records count from the selection on, at every stage: a later one that drops some has still processed them. */
export function refuseManyRecords({ allowance, transaction, path, steps }: Plan, funnel: readonly Stage[]): void {
  const ceiling = ceilingOf(allowance?.profile, 'records', allowance?.files);
  if (!ceiling) return;
  const finding = ['select', 'link'].find((name) => steps.some(({ step }) => step === name)) ?? 'read';
  const from = funnel.findIndex(({ step }) => step === finding);
  const over = from < 0 ? undefined : funnel.slice(from).find(({ count }) => count > ceiling.most);
  if (!over) return;
  const message = `${transaction} finds ${counted(over.count, 'record')}${stageWords(over)}, more than ${ceiling.words}. Narrow the selection.`;
  throw fault(OVER_LIMIT, message, { path: [...path, 'name'] });
}
