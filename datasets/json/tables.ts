// Where a JSON file's records are.
import { advice, counted, type Diagnostic, fault, listed, named, nearest, warning } from '../../core/index.ts';
import { ARRAY, ARRAY_END, OBJECT, Scanner } from './scanner.ts';

/** The value of `table` that takes an outermost object as one record. */
const WHOLE = '.';
const MOST_CHOICES = 1000;

export interface Table {
  /** The keys that lead to the array of records, if an object wraps it. */
  readonly route: readonly string[];
  /** There are several values at the top level, so one that is an array of scalars is a row. */
  readonly lines: boolean;
  readonly name?: string;
  readonly choices?: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

interface Member {
  readonly route: readonly string[];
  readonly name: string;
  /** Only for an array. */
  readonly count?: number;
  /** The first byte of its first item. */
  readonly first?: number;
}

/** Adds what an object holds, and what its inner objects hold. */
function addMembers(scanner: Scanner, above: readonly string[], found: Member[]): void {
  for (let more = scanner.enter(); more; more = scanner.more(OBJECT)) {
    scanner.key();
    const route = [...above, scanner.decoded()];
    const member = { route, name: route.join('.') };
    if (scanner.peek() === OBJECT) addMembers(scanner, route, found);
    else if (scanner.peek() === ARRAY) {
      const first = scanner.firstInside();
      let count = 0;
      for (let item = scanner.enter(); item; item = scanner.more(ARRAY), count++) scanner.skip();
      if (found.length < MOST_CHOICES || first === OBJECT) found.push({ ...member, count, first });
    } else {
      scanner.skip();
      if (found.length < MOST_CHOICES) found.push(member);
    }
  }
}

function some(names: readonly string[]): string {
  return listed(names.length > 6 ? [...names.slice(0, 5), 'others'] : names, 'and');
}

/** The array that `wanted` names or, in a file of one object, its longest array of records. */
export function findTable(bytes: Uint8Array, file: string, wanted?: string): Table {
  const scanner = new Scanner(bytes, file);
  if (!scanner.hasValue()) return { route: [], lines: true, warnings: [] };
  const members: Member[] = [];
  const isList = scanner.peek() === ARRAY && scanner.firstInside() === OBJECT;
  if (scanner.peek() === OBJECT) addMembers(scanner, [], members);
  else if (!isList && scanner.peek() === ARRAY) scanner.skip();
  const lines = !isList && (scanner.hasValue() || /\.(jsonl|ndjson)(\.gz)?$/i.test(file));
  const arrays = members.filter(({ count }) => count !== undefined);
  const tables = arrays.filter(
    ({ first, count }) => first === OBJECT || first === ARRAY || (!count && members.length === 1),
  );
  const names = tables.slice(0, MOST_CHOICES).map(({ name }) => name);
  const whole = { route: [], lines, warnings: [], ...(tables.length && { name: WHOLE, choices: [...names, WHOLE] }) };
  if (wanted === WHOLE) return whole;
  if (wanted !== undefined) {
    const chosen = named(wanted, arrays, ({ name }) => name).at(0);
    if (chosen) return { ...whole, route: chosen.route, name: chosen.name };
    const fix = nearest(wanted, names);
    const more = names.length ? advice(fix, names) : ' Leave table out.';
    throw fault('unknown-table', `The file has no array called ${wanted}.${more}`, { path: ['table'], fix });
  }
  if (lines || !tables.length) return whole;
  const ofObjects = tables.filter(({ first }) => first === OBJECT);
  const chosen = (ofObjects.length ? ofObjects : tables).reduce((longest, each) =>
    Number(each.count) > Number(longest.count) ? each : longest,
  );
  const others = members.filter((each) => each !== chosen).map(({ name }) => name);
  const rivals = names.filter((name) => name !== chosen.name);
  const message =
    `Read the ${counted(Number(chosen.count), 'record')} under ${chosen.name}, and left out ${some(others)}. ` +
    `Set table to ${chosen.name} to confirm that, ${rivals.length ? `to another array such as ${rivals[0]}, ` : ''}or to "${WHOLE}" for the whole file as one record.`;
  const warnings = others.length ? [warning('table-guessed', message, { file })] : [];
  return { ...whole, route: chosen.route, name: chosen.name, warnings };
}

/** Calls `onRecord` with the scanner before each record, which it must read. */
export function eachRecord(scanner: Scanner, { route, lines, name }: Table, onRecord: () => void): void {
  // An array of records inside the array is a page of them.
  const items = (): void => {
    for (let more = scanner.enter(); more; more = scanner.more(ARRAY)) {
      if (scanner.peek() === ARRAY && scanner.firstInside() === OBJECT) items();
      else if (scanner.peek() === ARRAY && scanner.firstInside() === ARRAY_END) scanner.skip();
      else onRecord();
    }
  };
  const follow = (step: number): boolean => {
    if (scanner.peek() !== (step === route.length ? ARRAY : OBJECT)) return (scanner.skip(), false);
    if (step === route.length) return (items(), true);
    let found = false;
    for (let more = scanner.enter(); more; more = scanner.more(OBJECT)) {
      scanner.key();
      if (scanner.decoded() !== route[step]) scanner.skip();
      else if (follow(step + 1)) found = true;
    }
    return found;
  };
  while (scanner.hasValue()) {
    const [start, first] = [scanner.at, scanner.peek()];
    if (first !== OBJECT && first !== ARRAY) throw scanner.refusal('a record, which starts with { or [');
    if (route.length) {
      if (!follow(0)) throw fault('bad-data', `This value has no array called ${name}.`, scanner.place(start));
    } else if (first === ARRAY && (!lines || [OBJECT, ARRAY_END].includes(scanner.firstInside()))) items();
    else onRecord();
  }
}
