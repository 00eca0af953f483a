import { type Diagnostic, error, type Path } from '../diagnostics/diagnostic.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { parseSelection } from '../language/parse-editors.ts';
import { hasQuery } from '../planning/query.ts';

type Refusal = readonly [applies: unknown, key: Path, message: string];

const REPORT = 'A maintenance transaction shows its changes as a list';

function maintenanceRefusals(spec: TransactionSpec): Refusal[] {
  const { maintenance, type, options = {} } = spec;
  const selects = parseSelection(spec.selection ?? '').statements.length > 0;
  return [
    [
      spec.destination?.userFile,
      ['destination'],
      'A maintenance transaction changes its own file, so it has no destination.',
    ],
    [
      hasQuery(spec),
      ['sql'],
      'Records that SQL selects cannot be changed. Name the table as the file, and use selection.',
    ],
    [type === 'tabular' || type === 'letter', ['type'], `${REPORT}, so its type is list or vertical.`],
    [spec.level === 'summary', ['level'], `${REPORT} of records, so it is no summary.`],
    ...(['tabular', 'letter', 'layout', 'chart', 'burst'] as const).map((key): Refusal => [
      spec[key],
      [key],
      `${REPORT}, so it has no ${key}. Another transaction can read this one, and have that.`,
    ]),
    [options.flatten, ['options', 'flatten'], 'A stored record changes as one, so maintenance cannot flatten.'],
    [
      maintenance === 'add' && selects,
      ['selection'],
      'An add reads no records, so it has no selection. The logic can reject new ones.',
    ],
    [
      maintenance === 'add' && options.limit !== undefined,
      ['options', 'limit'],
      'An add reads no records, so it has no limit.',
    ],
  ];
}

function rowRefusals({ maintenance, worksheet = [] }: TransactionSpec): Refusal[] {
  const isForm = worksheet.some((row) => row.seq);
  return worksheet.flatMap((row, i) =>
    (['required', 'copyForward', 'displayOnly'] as const).flatMap((key): Refusal[] => {
      const reasons = [
        !maintenance && `${key} is for the form of a transaction with maintenance.`,
        isForm && !row.seq && `${row.field} has no seq, so it is not in the form, and ${key} does not apply.`,
        key === 'copyForward' && maintenance !== 'add' && 'copyForward is for maintenance: add.',
        key === 'required' && maintenance === 'delete' && 'Nothing is typed in a delete, so no field is required.',
        key !== 'displayOnly' &&
          row.displayOnly &&
          `${row.field} is displayOnly, so nothing is typed there, and ${key} does not apply.`,
      ];
      const message = reasons.find((reason) => typeof reason === 'string');
      return message ? [[row[key], ['worksheet', i, key], message]] : [];
    }),
  );
}

/** The keys of a transaction that do not go with its `maintenance`, or with its having none. */
export function checkWritingKeys(spec: TransactionSpec, path: Path): Diagnostic[] {
  const own: Refusal[] = spec.maintenance
    ? maintenanceRefusals(spec)
    : [
        [
          spec.log && !spec.destination?.userFile,
          ['log'],
          'log is for a transaction with maintenance or a destination.',
        ],
      ];
  return [...own, ...rowRefusals(spec)].flatMap(([applies, key, message]) =>
    applies ? error('maintenance-key', message, { path: [...path, ...key, KEY_OF] }) : [],
  );
}
