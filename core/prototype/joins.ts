// Links and lookups, each through a map of the other file's records.
import { type Join, type PlannedFile } from '../planning/plan.ts';
import { list, method, object } from './code.ts';
import { typeOf } from './constants.ts';
import { camelCase } from './names.ts';
import { type Pass } from './pass.ts';
import { Reader } from './reader.ts';
import { type Routine } from './routine.ts';

const maps = new WeakMap<Routine, Map<Join, string>>();

/** The code of a file's records. `options` are those of `run.read`. */
export function recordsCode(routine: Routine, file: PlannedFile, options: readonly string[] = []): string {
  const head = `await run.read(${routine.declarations.file(file).constant}`;
  return routine.parameters.get(file) ?? `${options.length ? object(options, `${head}, `) : head})`;
}

/** Values that match are equal, except for a prefix, which is of their text. */
function keyCode(reader: Reader, { prefix }: Join, slot: Join['from']): string {
  const code = reader.all(slot);
  const isHex = !prefix && slot.format.type === 'B' && typeOf(slot).startsWith('string');
  if (!isHex) return code;
  return slot.dimensions ? `${code}.flat().map((value) => Decimal.fromHex(value))` : `Decimal.fromHex(${code})`;
}

function mapOf(routine: Routine, join: Join): string {
  const known = maps.get(routine) ?? new Map<Join, string>();
  maps.set(routine, known);
  const found = known.get(join);
  if (found) return found;
  const { file, to } = join;
  const [name, record] = [routine.names.claim(camelCase(`${file.name} by ${to.name}`)), routine.nameOf(file)];
  const reader = new Reader(routine);
  reader.held.set(file, record);
  const given = [recordsCode(routine, file), `(${record}) => ${keyCode(reader, join, to)}`];
  routine.prelude.push(`${list(`const ${name} = new Lookup(`, given, ')')};`);
  known.set(join, name);
  return name;
}

export function writeJoin(pass: Pass, join: Join): void {
  const { routine } = pass;
  const { file, from, to, prefix, many, required, path } = join;
  const [map, record, key] = [mapOf(routine, join), routine.nameOf(file), keyCode(pass, join, from)];
  const blank = (): string => `${routine.declarations.file(file).constant}.blank`;
  const verb = path.at(-1) === 'link' ? 'Link to every record' : `Look up ${many ? 'every' : 'the first'} record`;
  const match =
    !prefix && to.name === from.name
      ? `with this ${to.name}`
      : `whose ${to.name} ${prefix ? 'starts with' : 'is'} ${from.name}`;
  pass.explain(`${verb} of ${file.name} ${match}.`);
  if (many) {
    const found = method(map, prefix ? 'startingWith' : 'all', key, ...(required ? [] : [blank()]));
    pass.nest(`for (const ${record} of ${found})`);
    return pass.hold(file, record);
  }
  const first = prefix ? `${method(map, 'startingWith', key)}.at(0)` : method(map, 'first', key);
  pass.set(file, required ? first : `${first} ?? ${blank()}`);
  if (required) pass.add(`if (!${record}) continue;`);
}
