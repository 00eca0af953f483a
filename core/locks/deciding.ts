// What, besides the locked lines, decides which records a locked transaction gets from its files.
import { type TransactionSpec } from '../document/schema.ts';
import { USUAL_SEQUENCE } from '../document/worksheet-codes.ts';
import { EXIT_PLACES, type ExitPlace } from '../exits/places.ts';
import { nameKey } from '../language/names.ts';
import { parseCalculation, parseLogic, parseSelection } from '../language/parse-editors.ts';
import { tokenize } from '../language/tokens.ts';
import { namesIn } from '../planning/scope.ts';
import { type Lock } from './schema.ts';

/** The references of the first 1,352 fields. Without the data, a field's own name of that shape must pass for one. */
const REFERENCE = /^A?[A-Z]{2}$/;

interface Deciders {
  /** As keys. A word that is no field's name does no harm among them. */
  readonly names: ReadonlySet<string>;
  /** Whether the calculation, the logic and the interfield arithmetic have a say. */
  readonly statementsDecide: boolean;
  /** Whether a field may be meant by its position. */
  readonly hasReference: boolean;
}

/** The stages that could change a lookup's key; undefined without a lookup. */
function stagesBeforeLookups({ lookups, options }: TransactionSpec): string | undefined {
  return lookups?.length ? (options?.sequence ?? USUAL_SEQUENCE).split('F')[0] : undefined;
}

/** Where an exit is called before the selection, or before a lookup. */
export function decidingPlaces(spec: TransactionSpec): readonly ExitPlace[] {
  const stages = stagesBeforeLookups(spec);
  if (stages === undefined) return EXIT_PLACES.slice(0, 3);
  return EXIT_PLACES.slice(0, stages.includes('U') ? 7 : stages.includes('S') ? 6 : 4);
}

/** `exits` are those that the lock fixes. */
export function decidersOf(spec: TransactionSpec, lock: Lock, exits: TransactionSpec['exits'] = []): Deciders {
  const { worksheet: rows = [], calculation = '', logic = '' } = spec;
  const [names, fields] = [new Set<string>(), new Set<string>()];
  const addWords = (text: string): void => {
    for (const word of [text, ...tokenize(text).tokens.map(({ value }) => value)]) names.add(nameKey(word));
  };
  const addField = (name: string): void => {
    if (fields.has(nameKey(name))) return;
    fields.add(nameKey(name));
    addWords(name);
    for (const { field, of } of rows) if (of && names.has(nameKey(field))) addField(of);
  };
  const addEditor = (text: string, parsed: unknown): void => {
    addWords(text);
    for (const { name } of namesIn(parsed)) addField(name);
  };
  addEditor(lock.selection, parseSelection(lock.selection).statements);
  for (const { field, input } of rows) if (input && spec.sql) addField(field);
  for (const { from, to } of [spec.link ?? [], spec.lookups ?? []].flat()) [from, to].forEach(addField);
  for (const { parameters = [] } of exits) parameters.forEach(addField);

  const [calculations, ifs] = [parseCalculation(calculation).statements, parseLogic(logic).statements];
  const assignments = [...calculations, ...ifs.flatMap(({ then, otherwise }) => [...then, ...otherwise])];
  const inArithmetic = rows.flatMap(({ field, arithmetic }) => (arithmetic ? field : []));
  // A value that is given to a deciding field can be carried to the next record's selection.
  const statementsDecide =
    /[CLA]/.test(stagesBeforeLookups(spec) ?? '') ||
    [...assignments.map(({ target }) => target.name), ...inArithmetic].some((name) => names.has(nameKey(name)));
  if (statementsDecide) {
    addEditor(calculation, calculations);
    addEditor(logic, ifs);
    inArithmetic.forEach(addField);
  }
  const defined = new Set(rows.flatMap(({ field, define }) => (define ? nameKey(field) : [])));
  return { names, statementsDecide, hasReference: [...fields].some((key) => REFERENCE.test(key) && !defined.has(key)) };
}
