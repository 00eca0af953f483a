import { type MaintenanceOrder, receiptText } from '../../core/index.ts';
import { pathsFrom, readLocal } from '../files/read-file.ts';
import { type Answer, applyRun, receiptOf } from '../maintenance/apply-run.ts';
import { WrongCall } from './arguments.ts';
import { fileSpecOf } from './file-keys.ts';
import { type RunFlags } from './open-run.ts';
import { deliveryText, previewText } from './preview-text.ts';
import { print } from './print.ts';
import { oneLine, printDiagnostics } from './terminal.ts';
import { withRun } from './with-run.ts';

export interface ApplyFlags extends RunFlags, Omit<MaintenanceOrder, 'records' | 'except'> {
  readonly records?: string;
  readonly format?: 'text' | 'json';
}

/** Trying again can mend a conflict, and never a problem. */
const STATUSES = { preview: 0, done: 0, problems: 1, conflicts: 3, stale: 3 };

function textOf(answer: Answer): string {
  if (answer.outcome === 'done') return `${oneLine(receiptText(answer.receipt))}\n`;
  if (answer.outcome !== 'preview') return '';
  return 'preview' in answer ? previewText(answer.preview) : `${deliveryText(answer)}\n`;
}

export async function apply(name: string, { records, set, format, ...flags }: ApplyFlags): Promise<void> {
  if (set && records === undefined)
    throw new WrongCall('--set says how the file of --records is read, and none is given.');
  const { dryRun, seen, all, idempotencyKey, strict, offset, limit } = flags;
  const order = { dryRun, seen, all, idempotencyKey, strict, offset, limit };
  const file =
    records === undefined
      ? undefined
      : { source: await readLocal(records), spec: fileSpecOf(records, set), readPath: pathsFrom('.') };
  const { answer, refusals } = await withRun(name, flags, { command: 'apply' }, async (run) => {
    const applying = await applyRun(run, order, file);
    run.noteWritten?.({ outcome: applying.answer.outcome, receipt: receiptOf(applying.answer) });
    return applying;
  });
  process.exitCode = STATUSES[answer.outcome];
  if (format === 'json')
    await print(`${JSON.stringify({ ...answer, ...(refusals.length && { diagnostics: refusals }) }, null, 2)}\n`);
  else {
    printDiagnostics([...answer.warnings, ...refusals]);
    await print(textOf(answer));
  }
}
