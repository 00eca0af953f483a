import { advice, nearest } from '../../core/index.ts';
import { FORMAT_NAMES, type OutputFormat } from '../../layouts/index.ts';

const USUAL_NAMES = new Map(
  Object.entries({ excel: 'xlsx', xls: 'xlsx', tsv: 'csv', ndjson: 'jsonl', feather: 'arrow', ipc: 'arrow' }),
);

/** The format with a name, or why there is none. */
export function formatNamed(typed: string): { format: OutputFormat } | { problem: string } {
  const name = typed.toLowerCase();
  const format = FORMAT_NAMES.find((each) => each === name);
  if (format) return { format };
  return {
    problem: `${typed} is not a format.${advice(USUAL_NAMES.get(name) ?? nearest(name, FORMAT_NAMES), FORMAT_NAMES)}`,
  };
}
