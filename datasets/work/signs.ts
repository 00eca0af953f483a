// Tells whether a file is one for this folder, without loading its readers.
import { codepage, type FileSpec } from '../../core/index.ts';
import type { NamedBytes } from '../catalog.ts';

/** Fixed records; a layout by itself; another format with a DDM as its dictionary; or records that nothing describes. */
export type WorkKind = 'records' | 'copybook' | 'ddm' | 'dictionary' | 'undescribed';

/* eslint-disable no-control-regex */
const HEADER =
  /^(?:[^]{2}\x00\x00){0,2}\d{6}(?: [A-Z]+=[\w-]+)* *(?:(?:\r?[\n\x85]|[^]{2}\x00\x00).{32}|[A-Z#][\w#@$. -]{31})[ANPIBFDTL]\d{4}/;
const DDM = /^(\xef\xbb\xbf)?\s*DB: *\d+ +FILE: *\d+/;
const COPYBOOK = /^[\d \t]{0,60}\d[ \t]+[\w:-]+[ \t]+PIC(TURE)?[ \t]+(IS +)?[-+$*SVXAZ9]/im;
const CONTROL = /[\x00-\x08\x0e-\x19]/;
/* eslint-enable no-control-regex */

const RECORD_KEYS = ['copybook', 'redefines', 'records', 'recordLength', 'recordType', 'skipStart', 'skipEnd'] as const;

function latin1(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 4096));
}

/** Whether a file starts with header records, and in which family of code pages. */
export function headerFamily(bytes: Uint8Array): 'ascii' | 'ebcdic' | undefined {
  const start = latin1(bytes);
  if (HEADER.test(start)) return 'ascii';
  return /^[^]{0,8}[\xf0-\xf9]{6}/.test(start) && HEADER.test(codepage().decode(bytes.subarray(0, 1100)))
    ? 'ebcdic'
    : undefined;
}

export function layoutKind({ name, bytes }: NamedBytes): 'copybook' | 'ddm' | undefined {
  const start = latin1(bytes);
  if (/\.nsd$/i.test(name) || DDM.test(start)) return 'ddm';
  const isCopybook = /\.(cob|cpy|cbl|copybook)$/i.test(name) || (!/\.[ct]sv$/i.test(name) && COPYBOOK.test(start));
  return isCopybook ? 'copybook' : undefined;
}

function looksEbcdic(start: string): boolean {
  const share = (pattern: RegExp): number => (start.match(pattern)?.length ?? 0) / start.length;
  return /@@|[\xf0-\xf9]{4}/.test(start) && share(/[@\xf0-\xf9]/g) > 0.15 && share(/[ \n\t,;]/g) < 0.02;
}

function looksDelimited({ name, bytes }: NamedBytes, spec: FileSpec): boolean {
  if (spec.delimiter !== undefined || spec.header || /\.[ct]sv$/i.test(name)) return true;
  const start = latin1(bytes);
  const lines = start.split(/[\r\n]+/, 20).filter((line, i, all) => line && (!i || i < all.length - 1));
  const parts = (mark: string): boolean => lines.every((line) => line.includes(mark));
  return !CONTROL.test(start) && !looksEbcdic(start) && [...',;\t|'].some(parts);
}

/** `known` says that the file starts like one of another format. */
export function workKind(source: NamedBytes, spec: FileSpec, known: boolean): WorkKind | undefined {
  const { bytes } = source;
  // What is compressed comes back here once it is unpacked.
  if (bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8) return undefined;
  const placed = spec.fields?.some((field) => field.position ?? field.bytes ?? field.storage ?? field.occurs);
  if (spec.work ?? (placed || RECORD_KEYS.some((key) => spec[key] !== undefined))) return 'records';
  if (spec.ddm !== undefined)
    return spec.work === false || known || looksDelimited(source, spec) ? 'dictionary' : 'records';
  if (known || spec.work === false || spec.delimiter !== undefined) return undefined;
  if (headerFamily(bytes)) return 'records';
  return layoutKind(source) ?? (looksEbcdic(latin1(bytes)) ? 'undescribed' : undefined);
}
