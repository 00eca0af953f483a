import { counted, grouped, quoted } from '../../core/index.ts';
import { describeFile, type FieldDescription, type FileDescription, openBytes } from '../../datasets/index.ts';
import { displayWidth } from '../../layouts/index.ts';
import { databaseSources } from '../databases/connections.ts';
import { pathsFrom, readLocal } from '../files/read-file.ts';
import { type Pairs, WrongCall } from './arguments.ts';
import { fileSpecOf } from './file-keys.ts';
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

function valuesText({ range, examples = [], textBecause, derivation }: FieldDescription): string {
  if (derivation) return derivation;
  const values =
    range?.join(' to ') ?? (textBecause ? `text because of ${textBecause}` : examples.map(quoted).join(', '));
  return values.length > 70 ? `${values.slice(0, 69)}…` : values;
}

const DESCRIPTOR_MARKS = { sub: 'S', super: 'S', phonetic: 'P', hyper: 'H' };

/** The dictionary's columns show only if some field has an entry in them. */
const COLUMNS: readonly (readonly [
  heading: string,
  text: (field: FieldDescription) => string | undefined,
  always?: true,
])[] = [
  ['Field', ({ name }) => name, true],
  ['Format', ({ format, dimensions = 0 }) => format + '*'.repeat(dimensions), true],
  ['Group', ({ groups }) => groups?.map(({ name, periodic }) => (periodic ? `${name}*` : name)).join(' > ')],
  ['Key', ({ key, descriptor }) => (descriptor ? DESCRIPTOR_MARKS[descriptor] : key ? 'K' : '')],
  ['Heading', ({ heading }) => heading],
  ['Mask', ({ mask }) => mask],
  ['Empty', ({ empty }) => grouped(empty), true],
  ['Values', valuesText, true],
  ['Description', ({ description }) => description],
];

function settingText(value: string | number | boolean): string {
  return /^[\w-]+$/.test(String(value)) ? String(value) : JSON.stringify(value);
}

export function descriptionText(
  path: string,
  { description, detected, choices = {}, count, fields }: FileDescription,
): string {
  const descriptors = fields.filter(({ descriptor }) => descriptor).length;
  const lines = [
    `${path}: ${counted(count, 'record')}, ${counted(fields.length - descriptors, 'field')}${descriptors ? `, ${counted(descriptors, 'descriptor')}` : ''}`,
    description,
    Object.entries(detected)
      .map(([key, value]) => `${key}: ${settingText(value)}`)
      .join(', '),
    ...Object.entries(choices).map(
      ([key, values]) => values.length && `Choices for ${key}: ${values.map(settingText).join(', ')}`,
    ),
  ];
  const columns = COLUMNS.filter(([, text, always]) => always ?? fields.some(text));
  const rows = fields.map((field) => columns.map(([, text]) => oneLine(text(field) ?? '')));
  const head = lines.map((line) => (line ? `${oneLine(line)}\n` : '')).join('');
  return `${head}\n${table([columns.map(([heading]) => heading), ...rows])}`;
}

export interface DescribeFlags {
  readonly format?: string;
  readonly set?: Pairs;
}

export async function describe(path: string, { format, set }: DescribeFlags): Promise<void> {
  const spec = fileSpecOf(path, set);
  const file = await readLocal(path);
  if (isNotebook(file))
    throw new WrongCall(`${path} is a notebook. Give describe one of its data files, or give the notebook to check.`);
  const description = await describeFile(await openBytes(file, spec, pathsFrom('.'), databaseSources()), (share) =>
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
