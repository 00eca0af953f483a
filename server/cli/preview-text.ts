import { counted, type Delivered, grouped, isNumeric, parseFormat, type Preview } from '../../core/index.ts';
import { displayWidth } from '../../layouts/index.ts';
import { oneLine } from './terminal.ts';

/** A table in which a changed value stands as `old -> new`. */
function tableOf({ fields, changes }: Preview): string[] {
  const columns = fields.map(({ name, format }) => {
    const cells = changes.map(({ before, after }) => {
      const [old, now] = [before?.[name], after?.[name]];
      const differs = old !== undefined && now !== undefined && old !== now;
      return oneLine(differs ? `${old || '(empty)'} -> ${now || '(empty)'}` : (now ?? old ?? ''));
    });
    const width = cells.reduce((most, cell) => Math.max(most, displayWidth(cell)), displayWidth(oneLine(name)));
    const isRight = isNumeric(parseFormat(format) ?? { type: 'A' });
    return [oneLine(name), '-'.repeat(width), ...cells].map((cell) => {
      const blanks = ' '.repeat(width - displayWidth(cell));
      return isRight ? blanks + cell : cell + blanks;
    });
  });
  return Array.from({ length: changes.length + 2 }, (_, line) =>
    columns
      .map((cells) => cells[line])
      .join('  ')
      .trimEnd(),
  );
}

export function previewText(preview: Preview): string {
  const { kind, count, offset, changes, digest } = preview;
  if (!count) return 'No record would change.\n';
  const part =
    changes.length < count && changes.length
      ? ` These are ${grouped(offset + 1)} to ${grouped(offset + changes.length)}; --offset and --limit show others.`
      : '';
  const lines = [
    ...(changes.length ? [...tableOf(preview), ''] : []),
    `Would ${kind} ${counted(count, 'record')}.${part}`,
    `Nothing was changed. To apply just this change, replace --dry-run with --seen ${digest}`,
  ];
  return `${lines.join('\n')}\n`;
}

/** What a destination would get. */
export function deliveryText({ file, mode, count, fields }: Delivered): string {
  const records = counted(count, 'record');
  const layout = fields.map(
    ({ name, format, key, unique }) => `${name} ${format}${unique ? ' unique' : key ? ' key' : ''}`,
  );
  const what = mode === 'append' ? `add ${records} to ${file}` : `replace the records of ${file} with ${records}`;
  return oneLine(`Would ${what} (${layout.join(', ')}). Nothing was written.`);
}
