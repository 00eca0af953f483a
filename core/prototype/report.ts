// The function that hands a transaction's rows, groups and totals to a `Report`.
import { type Sequence } from '../document/worksheet-codes.ts';
import { periodicGroupOf } from '../engine/result-field.ts';
import { pickOf } from '../planning/occurrences.ts';
import { type PlannedField } from '../planning/plan.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { fileOf } from '../planning/walk.ts';
import { block, docComment, literalMembers, member, object, paragraphs, quote, tallObject } from './code.ts';
import { type Break, Groups } from './groups.ts';
import { camelCase, Names } from './names.ts';
import { type Reader } from './reader.ts';
import { type Routine } from './routine.ts';

const PRINTING_OPTIONS = [
  'dates',
  'decimal',
  'language',
  'codepage',
  'legacy',
  'pageSize',
  'lineSize',
  'paper',
] as const;

function seqOf({ ownLine, number, stack }: Sequence, fields: readonly PlannedField[]): number | string {
  const isStacked = fields.some(({ output: { sequence } }) => sequence?.number === number && sequence.stack);
  return ownLine ? `T${number}` : isStacked ? `${number}${String.fromCharCode(65 + stack)}` : number;
}

function columnMembers({ declarations, plan }: Routine, { slot, output, sort }: PlannedField): string[] {
  const { name, heading, sequence, mask, length, decimals, sign, suppressIdentical, printZero, across } = output;
  const isPlain = plan.fields.every(({ output }) => !output.sequence?.ownLine && !output.sequence?.stack);
  const firsts = pickOf(slot)?.indexes.flatMap(({ range, first }) => (range ? [first] : []));
  const file = fileOf(slot);
  const isHandedOn = file && !declarations.file(file).spec && slot.origin === 'inferred' && output.mask === slot.mask;
  return [
    `field: ${declarations.field(slot)}`,
    ...literalMembers({
      name: name === declarations.nameOfField(slot) ? undefined : name,
      heading: heading === name ? undefined : heading,
      seq: sequence && !isPlain ? seqOf(sequence, plan.fields) : undefined,
      hidden: !sequence || undefined,
      level: sort?.control ? sort.level : undefined,
      breakOn: sort?.breakOn,
      mask,
      maskGrows: (isHandedOn && output.mask !== undefined) || undefined,
      ...{ length, decimals, sign, suppressIdentical, printZero, across },
      firstOccurrences: firsts?.some((first) => first > 1) ? firsts : undefined,
      group: periodicGroupOf(slot) && slot.groups?.find(({ periodic }) => periodic)?.name,
    }),
  ];
}

function settingsCode(routine: Routine, keys: ReadonlyMap<PlannedField, string>): string {
  const { transaction, title, selection, type, summary, options } = routine.plan;
  const printing = PRINTING_OPTIONS.flatMap((key) =>
    options[key] === undefined ? [] : [[key, options[key]] as const],
  );
  const columns = [...keys].map(([field, key]) => object(columnMembers(routine, field), `${key}: `));
  const settings = literalMembers({
    name: transaction,
    title,
    selection: selection || undefined,
    vertical: type === 'vertical' || undefined,
    summary: summary || undefined,
    options: printing.length ? Object.fromEntries(printing) : undefined,
  });
  return `${tallObject([...settings, tallObject(columns, 'columns: ')], 'const report = new Report(')});`;
}

/** `name` is that of the function, and `reader` reads the variable `row`. */
export function reportCode(reader: Reader, name: string, rowType: string): string {
  const { routine } = reader;
  const { plan, declarations } = routine;
  const columnNames = Names.ofMembers();
  const keys = new Map(plan.fields.map((field) => [field, columnNames.claim(camelCase(field.output.name))]));
  const groups = new Groups(reader, declarations.names.inner(), rowType);

  const functionsAt = ({ level }: Break): string =>
    JSON.stringify(plan.fields.map(({ functions }) => functions.get(level)));
  const totalsAt = ({ level }: Break, rows: string): string[] =>
    [...keys].flatMap(([field, key]) => {
      const figures = field.functions.get(level)?.map((each) => `${each}: ${groups.figure(field, each, rows, level)}`);
      return figures ? object(figures, `${key}: `) : [];
    });
  // Levels with the same functions share the code, unless each has a running sum to keep.
  const shared = new Map<string, { name: string; code: string }>();
  const call = (head: string, own: Break): string => {
    const kind = functionsAt(own);
    if (!kind.includes('"')) return `${head});`;
    if (kind.includes('TOT') || groups.breaks.filter((other) => functionsAt(other) === kind).length < 2)
      return `${tallObject(totalsAt(own, own.rows), `${head}, `)});`;
    if (!shared.has(kind)) {
      const name = declarations.names.claim('totalsOf');
      const body = `${tallObject(totalsAt(own, 'rows'), 'return ')};`;
      shared.set(kind, { name, code: block(`function ${name}(rows: readonly ${rowType}[]): Totals`, [body]) });
    }
    return `${head}, ${shared.get(kind)?.name}(${own.rows}));`;
  };

  const printed = [...keys].filter(([{ slot, output }]) => output.sequence && !isPageVariable(slot));
  const values = (): string[] => printed.map(([{ slot }, key]) => member(key, reader.all(slot)));
  const detail = plan.summary
    ? []
    : [block(`for (const row of ${groups.innermost.rows})`, [`${object(values(), 'report.add(')});`])];
  const loops = groups.loops(detail, (own) => [
    call(`report.endGroup(${quote(keys.get(own.field as PlannedField) ?? '')}, ${own.group}`, own),
  ]);
  const [grand] = groups.breaks;
  const ending = functionsAt(grand).includes('"') ? [call('report.end(rows', grand)] : [];
  const body = paragraphs([
    settingsCode(routine, keys),
    [...groups.before, ...loops, ...ending].join('\n'),
    'return report;',
  ]);
  const about =
    groups.breaks.length > 1 ? 'The control breaks, with the totals of each group.' : 'What prints, and how.';
  return paragraphs([
    ...[...shared.values()].map(({ code }) => code),
    `${docComment(about)}\n${block(`function ${name}(rows: readonly ${rowType}[]): Report`, [body])}`,
  ]);
}
