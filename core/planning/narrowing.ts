// Formats are not known until a file is read, so what a reader may leave out is worked out from the selection's syntax.
import { type FieldTest, type Filter, type Narrowing } from '../columns/database.ts';
import { type TransactionSpec, type WorksheetRow } from '../document/schema.ts';
import { type Syntax, type TestSyntax } from '../language/syntax.ts';
import { withoutTrailingBlanks } from '../values/characters.ts';
import { decimalText, parseDecimal } from '../values/decimal.ts';
import { kindOf } from '../values/format.ts';
import { readValue, valueText } from '../values/value.ts';
import { type GivenInputs, inputParameters } from './query.ts';
import { type Entry, type Scope } from './scope.ts';

type Operand = Pick<Extract<FieldTest, { value: string }>, 'kind' | 'value'> | 'empty' | undefined;

const UNKNOWN: Filter = { op: 'unknown' };
const INPUT_KINDS: Readonly<Record<string, 'number' | 'date' | 'text' | undefined>> = {
  exact: 'number',
  date: 'date',
  text: 'text',
};

function constantOperand({ kind, value }: Extract<Syntax, { node: 'constant' }>, spec: TransactionSpec): Operand {
  if (kind === 'empty') return 'empty';
  if (kind === 'text') return withoutTrailingBlanks(value) ? { kind, value: withoutTrailingBlanks(value) } : 'empty';
  const decimal = kind === 'number' && !/e/i.test(value) && parseDecimal(value);
  if (decimal) return { kind: 'number', value: decimalText(decimal.units, decimal.scale) };
  const day = kind === 'date' && readValue(value, { type: 'D' }, spec.options?.dates);
  return day && 'value' in day && day.value !== null
    ? { kind: 'date', value: valueText(day.value, { type: 'D' }) }
    : undefined;
}

/** What the primary file's reader may leave out without changing the run. */
export function narrowingOf(
  spec: TransactionSpec,
  selection: Syntax | undefined,
  scope: Scope,
  given: GivenInputs,
): Narrowing {
  const { parameters } = inputParameters(spec, given);
  const entryOf = (syntax: Syntax): Entry | undefined => {
    const found = syntax.node === 'name' ? scope.resolve({ ...syntax, inEditor: true }) : undefined;
    return found && !('severity' in found) ? found : undefined;
  };
  const definition = (syntax: Syntax): WorksheetRow | undefined => {
    const entry = entryOf(syntax);
    return spec.worksheet?.find((row) => row.define && entry?.file === undefined && row.field === entry?.name);
  };
  const operand = (syntax: Syntax): Operand => {
    if (syntax.node === 'constant') return constantOperand(syntax, spec);
    if (syntax.node === 'negative' && syntax.operand.node === 'constant' && syntax.operand.kind === 'number')
      return constantOperand({ ...syntax.operand, value: `-${syntax.operand.value}` }, spec);
    const row = definition(syntax);
    if (!row?.define || !row.input || row.carry) return undefined;
    const [kind, { value }] = [INPUT_KINDS[kindOf(row.define)], parameters[row.field]];
    return kind && value ? { kind, value } : undefined;
  };
  const test = (field: string, op: Exclude<TestSyntax['test'], 'THRU'>, syntax: Syntax): Filter => {
    const other = operand(syntax);
    if (other === 'empty') return op === '=' ? { op: 'is-empty', field } : UNKNOWN;
    if (!other || op === 'ST' || op === 'SCAN' || op === 'MASK') return UNKNOWN;
    // No database orders texts as options.collation does.
    return other.kind === 'text' && op !== '=' ? UNKNOWN : { op, field, ...other };
  };
  const filter = (syntax: Syntax): Filter => {
    if (syntax.node === 'and' || syntax.node === 'or') return { op: syntax.node, parts: syntax.parts.map(filter) };
    if (syntax.node === 'not') return { op: 'not', operand: filter(syntax.operand) };
    const entry = syntax.node === 'comparison' ? entryOf(syntax.subject) : undefined;
    if (syntax.node !== 'comparison' || entry?.file !== 0 || scope.isDescriptor(entry)) return UNKNOWN;
    const parts = syntax.tests.map((each): Filter => {
      if (each.test !== 'THRU') return test(entry.name, each.test, each.operand);
      return { op: 'and', parts: [test(entry.name, '>=', each.operand), test(entry.name, '<=', each.upper)] };
    });
    return syntax.negated ? { op: 'not', operand: { op: 'or', parts } } : { op: 'or', parts };
  };
  /** Arithmetic and subfields can warn or fail, also on a record that a later condition drops. */
  const isQuiet = (syntax: Syntax): boolean => {
    if (syntax.node === 'and' || syntax.node === 'or') return syntax.parts.every(isQuiet);
    if (syntax.node === 'not' || syntax.node === 'negative') return isQuiet(syntax.operand);
    if (syntax.node !== 'comparison')
      return syntax.node === 'constant' || (syntax.node === 'name' && !definition(syntax)?.of);
    const operands = syntax.tests.flatMap((each) => (each.test === 'THRU' ? [each.operand, each.upper] : each.operand));
    return [syntax.subject, ...operands].every(isQuiet);
  };

  const joins = [...(spec.link ? [spec.link] : []), ...(spec.lookups ?? [])];
  const joinsOnSubfield = joins.some((join) => join.positions ?? spec.worksheet?.some((row) => row.of));
  // An exit may change what the selection tests, and to a database an empty number is no zero.
  const isUnsure = joinsOnSubfield || Boolean(spec.exits?.length) || spec.options?.legacy;
  const parts = !selection || isUnsure ? [] : selection.node === 'and' ? selection.parts : [selection];
  const loud = parts.findIndex((part) => !isQuiet(part));
  return {
    filter: { op: 'and', parts: parts.slice(0, loud < 0 ? undefined : loud).map(filter) },
    limit: spec.options?.limit,
  };
}
