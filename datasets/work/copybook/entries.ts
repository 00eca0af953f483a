// A copybook's sentences as a tree of data description entries.
import { grouped, MAX_WORK_FIELDS, quoted } from '../../../core/index.ts';
import { type Item } from '../layout.ts';
import { type Refuse } from '../source-text.ts';
import { type Usage } from './picture.ts';
import { type Sentence } from './words.ts';

export interface Entry {
  readonly level: number;
  /** Blank for filler. */
  readonly name: string;
  readonly line: number;
  readonly members: Entry[];
  /** Its 88 levels, such as `ACTIVE = 'A'`. */
  readonly conditions: string[];
  picture?: string;
  usage?: Usage;
  sign?: Item['sign'];
  occurs?: number;
  /** The count's name, then those of the groups that qualify it. */
  dependsOn?: string[];
  redefines?: string;
  synchronized?: boolean;
}

// prettier-ignore
const USAGES = new Map(Object.entries<Usage>({
  DISPLAY: 'display', NATIONAL: 'national', 'PACKED-DECIMAL': 'packed', 'COMP-3': 'packed', BINARY: 'binary',
  COMP: 'binary', 'COMP-0': 'binary', 'COMP-4': 'binary', 'COMP-5': 'native', 'COMP-X': 'tight', 'COMP-1': 'single',
  'COMP-2': 'double', INDEX: 'pointer', POINTER: 'pointer',
}));
const CLAUSE =
  /^(PIC(TURE)?|USAGE|REDEFINES|OCCURS|SIGN|LEADING|TRAILING|VALUES?|SYNC(HRONIZED)?|JUST(IFIED)?|BLANK|GLOBAL|EXTERNAL|DEPENDING|INDEXED|ASCENDING|DESCENDING)$/;
/** Words that say nothing about where the bytes lie. */
const IDLE = /^(IS|USAGE|SIGN|CHARACTER|TIMES|JUST(IFIED)?|LEFT|RIGHT|BLANK|WHEN|ZERO(E?S)?|GLOBAL|EXTERNAL)$/;

const usageOf = (word: string): Usage | undefined => USAGES.get(word.replace('COMPUTATIONAL', 'COMP'));
const startsClause = (word: string): boolean => CLAUSE.test(word) || usageOf(word) !== undefined;

function entryOf({ words, spelling, line }: Sentence, refuse: Refuse): Entry {
  const unnamed = words.length < 2 || startsClause(words[1]);
  const name = unnamed || words[1] === 'FILLER' ? '' : spelling.replaceAll(':', '');
  const entry: Entry = { level: Number(words[0]), name, line, members: [], conditions: [] };
  let at = unnamed ? 1 : 2;
  const takes = (word: string): boolean => words[at] === word && ++at > 0;
  const operand = (clause: string, pattern = /./): string => {
    if (!pattern.test(words[at] ?? ''))
      throw refuse(line, `The ${clause} clause of ${name || 'FILLER'} is not complete.`);
    return words[at++].replaceAll(':', '');
  };
  while (at < words.length) {
    const word = words[at++];
    if (usageOf(word)) entry.usage = usageOf(word);
    else if (/^PIC(TURE)?$/.test(word) && !entry.picture) {
      takes('IS');
      entry.picture = operand(word);
      while (words[at]?.startsWith('(')) entry.picture += words[at++];
    } else if (word === 'REDEFINES') entry.redefines = operand(word);
    else if (word === 'OCCURS') {
      entry.occurs = Number(operand(word, /^\d+$/));
      if (takes('TO')) entry.occurs = Number(operand(word, /^\d+$/));
    } else if (word === 'DEPENDING') {
      takes('ON');
      entry.dependsOn = [operand(word)];
      while (takes('OF') || takes('IN')) entry.dependsOn.push(operand(word));
    } else if (word === 'LEADING' || word === 'TRAILING') {
      const side = word === 'LEADING' ? 'leading' : 'trailing';
      entry.sign = takes('SEPARATE') ? `${side}-separate` : side;
    } else if (/^SYNC(HRONIZED)?$/.test(word)) entry.synchronized = true;
    else if (/^VALUES?$/.test(word)) {
      takes('IS');
      takes('ALL');
      operand(word);
    } else if (/^(INDEXED|ASCENDING|DESCENDING)$/.test(word)) {
      while (at < words.length && !startsClause(words[at]) && !/^\d+$/.test(words[at])) at++;
    } else if (!IDLE.test(word)) {
      const hint = /^\d\d?$/.test(word) ? ' Is the period missing before it?' : '';
      throw refuse(
        line,
        `The entry of ${name || 'FILLER'} has ${quoted(word)}, which is not a clause that is read.${hint}`,
      );
    }
  }
  return entry;
}

/** The records. Entries that have no 01 level above them make up one. */
export function recordEntries(sentences: readonly Sentence[], refuse: Refuse): Entry[] {
  const records: Entry[] = [];
  const open: Entry[] = [];
  let count = 0;
  for (const sentence of sentences) {
    const { words, line } = sentence;
    if (words[0] === 'COPY') throw refuse(line, `The copybook copies ${words[1]}. Put that text in its place.`);
    if (words[0] === 'PROCEDURE') break;
    // A file description, a heading, an SQL declaration and a second name for fields take up no bytes.
    if (/^(FD|SD|EXEC|66|78)$/.test(words[0]) || /^(DIVISION|SECTION)$/.test(words[1])) continue;
    if (words[0] === '88') {
      const values = words.slice(2).filter((word) => !/^(VALUES?|IS|ARE)$/.test(word));
      open.at(-1)?.conditions.push(`${sentence.spelling} = ${values.join(' ')}`);
      continue;
    }
    if (!/^(0?[1-9]|[1-4]\d|77)$/.test(words[0]))
      throw refuse(
        line,
        `An entry of a copybook starts with a level number, but this one starts with ${quoted(words[0])}.`,
      );
    if (++count > MAX_WORK_FIELDS)
      throw refuse(line, `The copybook has more than the limit of ${grouped(MAX_WORK_FIELDS)} entries.`, 'limit');
    const entry = entryOf(sentence, refuse);
    if (entry.level === 1 || entry.level === 77) {
      records.push(entry);
      open.splice(0, open.length, entry);
      continue;
    }
    if (!open.length) records.push((open[0] = { level: 1, name: '', line, members: [], conditions: [] }));
    while (open.length > 1 && open[open.length - 1].level >= entry.level) open.pop();
    open[open.length - 1].members.push(entry);
    open.push(entry);
  }
  return records;
}
