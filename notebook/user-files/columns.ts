import { grouped, parseFormat } from '../../core/index.ts';
import type { GridColumn } from '../engine/outcomes.ts';
import { byteSize, moment } from '../team/parts.ts';
import { type Column } from '../team/table.ts';
import { type PlacedFile } from './shapes.ts';
import { STATUSES, statusTag } from './words.ts';

/** What every list of user files shows. */
export function sizeColumns(): Column<PlacedFile>[] {
  return [
    { title: 'Status', cell: statusTag, sort: ({ status }) => STATUSES[status] },
    { title: 'Records', numeric: true, cell: ({ count }) => grouped(count), sort: ({ count }) => count },
    { title: 'Size', numeric: true, cell: ({ bytes }) => byteSize(bytes), sort: ({ bytes }) => bytes },
    { title: 'Changed', cell: ({ changedAt }) => moment(changedAt), sort: ({ changedAt }) => changedAt },
  ];
}

function widthOf(text: string): number {
  const format = parseFormat(text);
  if (format?.type === 'A') return format.length ?? 24;
  if (format && 'digits' in format) return format.digits + format.decimals + 2;
  return format?.type === 'T' ? 19 : 10;
}

export function gridColumns(fields: readonly { name: string; format: string }[]): GridColumn[] {
  return fields.map(({ name, format }) => ({ name, numeric: /^[NPIF]/.test(format), width: widthOf(format) }));
}
