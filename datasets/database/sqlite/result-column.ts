import { type ResultColumn } from '../driver.ts';

/** A declared type is only a hint in SQLite, so every format follows from the values. */
export function sqliteColumn({ name, type }: { name: string; type: string }): ResultColumn {
  const holds = !type || (!/INT/i.test(type) && /CHAR|CLOB|TEXT|BLOB|ANY/i.test(type)) ? 'text' : 'any';
  const decimals = /,\s*(\d|1[0-8])\s*\)/.exec(type)?.[1];
  return { name, type, holds, decimals: decimals === undefined ? undefined : Number(decimals) };
}
