import type { Field } from '../columns/catalog.ts';
import { type Format, formatName, parseFormat } from '../values/format.ts';

/** What a notebook remembers of a field. One that never had a value has no format. */
export interface Memory {
  readonly format?: Format;
  readonly dimensions: number;
}

/** Reads `N7.2`, `A20*` with a star for each dimension, or `any`. */
export function parseMemory(text: string): Memory | undefined {
  if (text === 'any') return { dimensions: 0 };
  const [name] = text.split('*');
  const format = /^[^*]+\**$/.test(text) ? parseFormat(name) : undefined;
  return format && { format, dimensions: text.length - name.length };
}

export function memoryText({ format, dimensions }: Memory): string {
  return format ? formatName(format) + '*'.repeat(dimensions) : 'any';
}

export function memoryOf({ format, origin, dimensions = 0 }: Field): Memory {
  return origin === 'unknown' ? { dimensions: 0 } : { format, dimensions };
}
