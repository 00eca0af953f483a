import { advice, listed, nearest } from '../../core/index.ts';
import { FORMAT_NAMES, type OutputFormat, RESERVED_FORMATS } from '../../layouts/index.ts';

/** The format with a name, or why there is none. */
export function formatNamed(typed: string): { format: OutputFormat } | { problem: string } {
  const name = typed.toLowerCase();
  const format = FORMAT_NAMES.find((each) => each === name);
  if (format) return { format };
  if (RESERVED_FORMATS.includes(name))
    return { problem: `This release does not write ${name} yet. Choose ${listed(FORMAT_NAMES, 'or')}.` };
  return { problem: `${typed} is not a format.${advice(nearest(name, FORMAT_NAMES), FORMAT_NAMES)}` };
}
