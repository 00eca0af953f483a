import { counted, grouped } from '../../../core/index.ts';
import type { UserFileInfo } from '../../../datasets/index.ts';
import { type ListFlags, printJson, printList, say } from '../admin/listing.ts';

const LETTERS = { update: 'U', add: 'A', delete: 'D' } as const;

function minute(time: string): string {
  return `${time.slice(0, 16).replace('T', ' ')} UTC`;
}

function rightsText({ may }: UserFileInfo): string {
  return `R${Object.entries(LETTERS)
    .flatMap(([kind, letter]) => (may.some((each) => each === kind) ? letter : []))
    .join('')}`;
}

export function statusText({ status, keptUntil }: UserFileInfo): string {
  return status.replace('-', ' ') + (keptUntil ? `, retrievable until ${minute(keptUntil)}` : '');
}

export function printFiles(files: readonly UserFileInfo[], flags: ListFlags): Promise<void> {
  return printList(
    files,
    {
      Name: ({ name }) => name,
      Status: statusText,
      Records: ({ count }) => grouped(count),
      Bytes: ({ bytes }) => grouped(bytes),
      Rights: rightsText,
      Changed: ({ changedAt }) => minute(changedAt),
      Expires: ({ expires }) => expires,
      Description: ({ description }) => description,
    },
    flags,
  );
}

export async function printInfo(info: UserFileInfo, flags: ListFlags): Promise<void> {
  if (flags.format === 'json') return printJson(info);
  const { name, description, count, bytes, fields, expires, lastChange: last } = info;
  const lines = [
    `${name}: ${counted(count, 'record')}, ${counted(fields.length, 'field')}, ${counted(bytes, 'byte')}`,
    description,
    `Status: ${statusText(info)}`,
    `Owner: ${info.owner}; your rights: ${rightsText(info)}`,
    `Created ${minute(info.createdAt)}, changed ${minute(info.changedAt)}${expires ? `, expires after ${expires}` : ''}`,
    last &&
      `Can be undone: ${last.kind} of ${counted(last.count, 'record')}${last.user ? ` by ${last.user}` : ''}, ${minute(last.at)}`,
    `Revision: ${info.revision}`,
  ];
  for (const line of [...lines.filter((each) => each), '']) await say(line ?? '');
  await printList(
    fields,
    {
      Field: (field) => field.name,
      Format: (field) => field.format,
      Key: ({ key, unique }) => (unique ? 'unique' : key),
      Required: (field) => field.required,
      Heading: (field) => field.heading,
      Mask: (field) => field.mask,
      Description: (field) => field.description,
    },
    flags,
  );
}
