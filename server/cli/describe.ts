import { counted, grouped, quoted } from '../../core/index.ts';
import { describeFile, type FileDescription, openBytes } from '../../datasets/index.ts';
import { displayWidth } from '../../layouts/index.ts';
import { databaseSources } from '../databases/connections.ts';
import { pathsFrom, readLocal } from '../files/read-file.ts';
import { WrongCall } from './arguments.ts';
import { tablesText } from './describe-tables.ts';
import { isNotebook } from './open-run.ts';
import { print } from './print.ts';
import { oneLine, printDiagnostics, showProgress } from './terminal.ts';

function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, displayWidth(row[column])), 0),
  );
  const padded = (text: string, column: number): string => {
    const blanks = ' '.repeat(widths[column] - displayWidth(text));
    return rows[0][column] === 'Empty' ? blanks + text : text + blanks;
  };
  return rows.map((row) => `${row.map(padded).join('  ').trimEnd()}\n`).join('');
}

function descriptionText(path: string, { detected, count, fields }: FileDescription): string {
  const settings = Object.entries(detected).map(
    ([key, value]) => `${key}: ${/^[\w-]+$/.test(String(value)) ? value : JSON.stringify(value)}`,
  );
  const rows = fields.map(({ name, format, empty, range, examples = [], textBecause }) => {
    const values =
      range?.join(' to ') ?? (textBecause ? `text because of ${textBecause}` : examples.map(quoted).join(', '));
    return [name, format, grouped(empty), values.length > 70 ? `${values.slice(0, 69)}…` : values].map(oneLine);
  });
  return `${oneLine(path)}: ${counted(count, 'record')}, ${counted(fields.length, 'field')}\n${settings.join(', ')}\n\n${table([['Field', 'Format', 'Empty', 'Values'], ...rows])}`;
}

export async function describe(path: string, { format }: { format?: string }): Promise<void> {
  const file = await readLocal(path);
  if (isNotebook(file))
    throw new WrongCall(`${path} is a notebook. Give describe one of its data files, or give the notebook to check.`);
  const description = await describeFile(await openBytes(file, {}, pathsFrom('.'), databaseSources()), (share) =>
    showProgress({ step: 'reading', subject: path, share }),
  );
  const warnings = description.warnings.map(({ code, message }) => ({ code, message }));
  printDiagnostics(description.warnings);
  await print(
    format === 'json'
      ? `${JSON.stringify({ ...description, warnings }, null, 2)}\n`
      : description.tables && !description.detected.table
        ? tablesText(path, description.tables)
        : descriptionText(path, description),
  );
}
