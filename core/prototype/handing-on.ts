// The end of a transaction that another reads: its rows, or its summary, as the records of a file.
import { type Slot } from '../planning/plan.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { object } from './code.ts';
import { emptyOf } from './constants.ts';
import { type DeclaredFile } from './declarations.ts';
import { Groups } from './groups.ts';
import { type Reader } from './reader.ts';

/** A column's name, and its code for the field that the reader takes it as. */
type Column = readonly [string, (slot: Slot) => string];

function summaryColumns(reader: Reader, groups: Groups): Column[] {
  const { level, rows } = groups.innermost;
  const keys = groups.breaks.flatMap(({ field, group }): Column[] =>
    field ? [[field.output.name, () => `${group}.key`]] : [],
  );
  const figures = reader.routine.plan.fields.flatMap((field) =>
    (field.functions.get(level) ?? []).map((name): Column => {
      const code = ({ format }: Slot): string => {
        const figure = groups.figure(field, name, rows, level);
        return name.endsWith('CNT')
          ? `decimal(${figure})`
          : /MIN|MAX|OLD/.test(name)
            ? `${figure} ?? ${emptyOf(format)}`
            : figure;
      };
      return [`${field.output.name}-${name}`, code];
    }),
  );
  return [...keys, ...figures];
}

/** The members that the file's readers use. A name that comes twice gets a number. */
function membersOf(columns: readonly Column[], file: DeclaredFile): string[] {
  const named = new Map<string, Column[1]>();
  for (const [own, code] of columns) {
    let name = own;
    for (let n = 2; named.has(name); n++) name = `${own}_${n}`;
    named.set(name, code);
  }
  return [...file.members].map(([field, { name, slot }]) => `${name}: ${named.get(field)?.(slot)}`);
}

/** `reader` reads the variable `row`. */
export function handingOnCode(reader: Reader, file: DeclaredFile, rowType: string): string {
  const { plan, names } = reader.routine;
  if (!plan.summary) {
    const printed = plan.fields.filter(({ slot, output }) => output.sequence && !isPageVariable(slot));
    const members = membersOf(
      printed.map(({ slot, output }) => [output.name, () => reader.all(slot)]),
      file,
    );
    return `${object(members, `return rows.map((${members.length ? 'row' : ''}) => (`)}));`;
  }
  const groups = new Groups(reader, names, rowType);
  const [members, records] = [membersOf(summaryColumns(reader, groups), file), names.claim('summary')];
  const loops = groups.loops([`${object(members, `${records}.push(`)});`], () => []);
  return [`const ${records}: ${file.type}[] = [];`, ...groups.before, ...loops, `return ${records};`].join('\n');
}
