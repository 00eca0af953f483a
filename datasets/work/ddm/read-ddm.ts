// A DDM as Natural lists it: a line for each field, with its heading, mask and comments on the lines below.
import {
  compileMask,
  type Diagnostic,
  fault,
  grouped,
  MaskProblem,
  MAX_WORK_FIELDS,
  parseFormat,
  quoted,
  warning,
} from '../../../core/index.ts';
import type { NamedBytes } from '../../catalog.ts';
import { type Item, type Layout, leavesOf, type Occurs, type Part } from '../layout.ts';
import { type Refuse, sourceLines } from '../source-text.ts';
import { LOGICAL, naturally, type Stored } from '../stored.ts';
import { type DerivedLine, descriptorOf, SOURCES } from './descriptors.ts';

interface Definition {
  readonly type: string;
  readonly level: number;
  readonly name: string;
  /** The line after the name. */
  readonly rest: string;
  readonly line: number;
  readonly comments: string[];
  readonly options: Map<string, string>;
}

const FIELD = /^\s*(?:([GMPC])\s+)?(\d)\s+\S\S\s+(\S+)(.*)$/i;
/** The format, the length, then suppression and descriptor by their columns or else by their letters. */
const COLUMNS = /^\s+([A-Z])(?:\s{1,6}(\d+)(?:[.,](\d+))?)?(?=\s|$)(.*)$/i;
const FLAGS = /^\s*(?:([NFM])(?:\s+|$))?(?:([DUSHPN])(?:\s+|$))?(.*)$/i;

function definitionsOf(lines: readonly string[], refuse: Refuse): Definition[] {
  const definitions: Definition[] = [];
  for (const [line, typed] of lines.entries()) {
    const [text, last] = [typed.trim(), definitions.at(-1)];
    if (/^\*+DDM OUTPUT TERMINATED/i.test(text)) break;
    if (!text || /^(DB:|TYPE:|T\s+L\s+DB|-\s+-\s+--|Cataloged by)/i.test(text)) continue;
    const [field, option] = [FIELD.exec(typed), /^([A-Z]+)(?:=(.*))?$/i.exec(text)];
    if (text.startsWith('*')) last?.comments.push(text.slice(1).trim());
    else if (field) {
      const [, type = '', level, name, rest] = field;
      definitions.push({
        type: type.toUpperCase(),
        level: Number(level),
        name,
        rest,
        line,
        comments: [],
        options: new Map(),
      });
    } else if (option && last) last.options.set(option[1].toUpperCase(), option[2] ?? '');
    else throw refuse(line, `${quoted(text)} is not a line of a DDM.`);
    if (definitions.length > MAX_WORK_FIELDS)
      throw refuse(line, `The DDM has more than the limit of ${grouped(MAX_WORK_FIELDS)} fields.`, 'limit');
  }
  return definitions;
}

function storedOf(type: string, length: number, decimals: number): Stored | undefined {
  if (type === 'L') return LOGICAL;
  if (type === 'U') return { storage: 'utf16', bytes: 2 * length, format: { type: 'A', length: length || undefined } };
  if (type === 'B' && (!length || length > 126)) return { storage: 'bytes', bytes: length, format: { type: 'A' } };
  const size = type === 'D' || type === 'T' || !length ? '' : `${length}${decimals ? `.${decimals}` : ''}`;
  const format = parseFormat(decimals && !length ? `${type}0.${decimals}` : type + size);
  return format && naturally(format);
}

/** Nothing for a length or a count, which is no part of a record. Nor is a descriptor. */
function itemOf(
  { name, rest, line, comments, options }: Definition,
  refuse: Refuse,
  warnings: Diagnostic[],
): Item | DerivedLine | undefined {
  const [, type = '', length = options.get('LE'), decimals, after = ''] = (COLUMNS.exec(rest) ?? []) as (
    string | undefined
  )[];
  const [, , descriptor = '', remark = ''] = (
    /^ {6}/.test(after) && length && !options.has('LE') ? [0, 0, '', after.trim()] : (FLAGS.exec(after) ?? [])
  ) as string[];
  const unquoted = (option: string): string | undefined => options.get(option)?.replace(/^'(.*)'$/, '$1') || undefined;
  const heading = unquoted('HD')?.replace(/ *\/ */g, ' ');
  if (/^([LN]@|C\*)/.test(name)) return undefined;
  if (/^[SHP]$/i.test(descriptor) || comments.some((text) => SOURCES.test(text)))
    return { name, mark: descriptor.toUpperCase(), isText: /[AU]/i.test(type), comments, heading };
  const stored = storedOf(type.toUpperCase(), Number(length ?? 0), Number(decimals ?? 0));
  if (!stored) throw refuse(line, `${name} has no format and length such as A 20 or P 7.2.`);
  let mask = unquoted('EM');
  try {
    if (mask) compileMask(mask, stored.format, {});
  } catch (thrown) {
    if (!(thrown instanceof MaskProblem)) throw thrown;
    const [{ message, code, ...place }] = refuse(
      line,
      `The mask ${quoted(mask ?? '')} of ${name} ${thrown.message}, so it is left out.`,
      'bad-mask',
    ).diagnostics;
    warnings.push({ ...place, ...warning(code, message) });
    mask = undefined;
  }
  const description = [remark.trim(), ...comments]
    .filter((text) => text && !/^SQLTYPE=/.test(text))
    .join(' ')
    .replace(/\s+/g, ' ');
  const key = /^[DU]$/i.test(descriptor) || undefined;
  return {
    ...stored,
    name,
    entry: { key, heading, mask, description: description || undefined },
  };
}

/** As Adabas unloads a record, a byte counts the occurrences that follow it. */
function counted(): Occurs {
  return { most: 255, prefix: { ...naturally({ type: 'B', bytes: 1 }), name: '' } };
}

export function readDdm(source: NamedBytes): Layout {
  const { lines, refuse, guessed } = sourceLines(source);
  const guess = 'The DDM is not UTF-8, so its headings and comments are read as windows-1252. Save it as UTF-8.';
  const warnings = guessed ? [warning('encoding-guessed', guess, { file: source.name })] : [];
  const open = [{ level: 0, members: [] as Part[] }];
  const derivedLines: DerivedLine[] = [];
  for (const definition of definitionsOf(lines, refuse)) {
    const { type, level, name } = definition;
    while (open.length > 1 && open[open.length - 1].level >= level) open.pop();
    const { members } = open[open.length - 1];
    const occurs = type === 'M' || type === 'P' ? counted() : undefined;
    if (type === 'G' || type === 'P') {
      const group = { name, occurs, members: [] };
      members.push(group);
      open.push({ level, members: group.members });
    } else if (type !== 'C') {
      const item = itemOf(definition, refuse, warnings);
      if (item && 'mark' in item) derivedLines.push(item);
      else if (item) members.push({ ...item, occurs });
    }
  }
  if (!open[0].members.length) throw fault('bad-layout', 'The DDM describes no field.', { file: source.name });
  const root = { name: '', members: open[0].members };
  const items = leavesOf(root).map(({ item }) => item);
  return { root, derived: derivedLines.map((line) => descriptorOf(line, items)), warnings };
}
