import { counted, type Result } from '../../core/index.ts';

/** What every page of an edited report says. */
export function changedNote({ changed }: Result): string | undefined {
  return (
    changed &&
    `Edited for this output: ${counted(changed.values, 'value')} changed in ${counted(changed.records, 'record')}`
  );
}
