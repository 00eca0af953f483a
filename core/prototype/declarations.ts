// What stands at the top of a program: its files and its fields. Each is declared when code first needs it.
import { transactionRead } from '../chains/reads.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { type FileSlot, type Plan, type PlannedFile, type Slot, type SubfieldSlot } from '../planning/plan.ts';
import { hasQuery } from '../planning/query.ts';
import { named } from '../language/names.ts';
import { formatName } from '../values/format.ts';
import { valueText } from '../values/value.ts';
import { block, docComment, indented, list, literal, literalMembers, paragraphs, quote, tallObject } from './code.ts';
import { typeOf } from './constants.ts';
import { camelCase, constantCase, Names, pascalCase, singular } from './names.ts';

export interface DeclaredFile {
  /** As the notebook has it. */
  readonly name: string;
  readonly constant: string;
  readonly type: string;
  /** Missing for the records of a transaction. */
  readonly spec?: FileSpec;
  /** The index of that transaction. */
  readonly transaction?: number;
  readonly about: string;
  readonly names: Names;
  /** By the field's name. */
  readonly members: Map<string, { readonly name: string; readonly slot: FileSlot }>;
}

/** These do not bear on what is read. A program reaches no server, so it is given a shared file with `--file`. */
const UNREAD_KEYS = new Set(['remembered', 'description', 'heading', 'mask', 'key', 'shared']);

/** A file's keys as they would be typed. */
function typedKeys(value: unknown, key?: string): unknown {
  if (key === 'format') return value && formatName(value as Slot['format']);
  if (Array.isArray(value)) return value.map((item) => typedKeys(item));
  if (typeof value !== 'object' || !value) return value;
  const entries = Object.entries(value).filter(([name]) => !UNREAD_KEYS.has(name));
  return Object.fromEntries(entries.map(([name, item]) => [name, typedKeys(item, name)]));
}

function sourceMembers({ csv, ...keys }: FileSpec): string[] {
  const members = literalMembers(typedKeys(keys) as object);
  if (csv === undefined) return members;
  const lines = csv.split('\n').map((line) => `${indented(quote(line))},\n`);
  return [`csv: [\n${lines.join('')}].join('\\n')`, ...members];
}

function fieldCall({ name, format }: Slot, options: object = {}): string {
  const more = literalMembers(options).length ? [literal(options)] : [];
  return list('field(', [quote(name), quote(formatName(format)), ...more], ')');
}

function fileCode({ name, constant, type, spec, about, members }: DeclaredFile): string {
  const all = [...members.values()];
  const properties = all.flatMap(({ name, slot }) => [
    ...(slot.description?.trim() ? [docComment(slot.description)] : []),
    `${name}: ${typeOf(slot)};`,
  ]);
  // A file that is read tells this itself.
  const optionsOf = ({ dimensions, origin }: Slot): object => ({
    dimensions,
    grows: (!spec && origin !== 'declared') || undefined,
  });
  const fields = tallObject(all.map(({ name, slot }) => `${name}: ${fieldCall(slot, optionsOf(slot))}`));
  const source = spec ? `, ${tallObject(sourceMembers(spec))}` : '';
  return paragraphs([
    `${docComment(about)}\n${all.length ? block(`interface ${type}`, properties) : `type ${type} = object;`}`,
    `const ${constant} = dataFile<${type}>(${quote(name)}, ${fields}${source});`,
  ]);
}

export class Declarations {
  readonly names = Names.ofProgram();
  readonly files = new Map<string, DeclaredFile>();
  /** The constants of the input fields. */
  readonly inputs: string[] = [];
  private readonly document: NotebookDocument;
  private readonly planned = new Map<PlannedFile, DeclaredFile>();
  private readonly fields = new Map<Slot, { name: string; code: string }>();
  private readonly cutters = new Map<string, { name: string; code: string }>();
  private readonly orderings = new Map<string, string>();

  constructor(document: NotebookDocument) {
    this.document = document;
  }

  /** Takes in a transaction's files, the primary one first, and its inputs. */
  add(plan: Plan, files: readonly PlannedFile[]): void {
    const { document } = this;
    const own = document.transactions[plan.path[1] as number];
    for (const file of files) {
      const isQuery = file.index === 0 && hasQuery(own);
      const name = isQuery ? named(own.file, Object.keys(document.files), String)[0] : file.name;
      const transaction = transactionRead(document, name);
      const spec = transaction === undefined ? document.files[name] : undefined;
      const called = isQuery ? own.name : name;
      const declared = this.files.get(file.name) ?? {
        name,
        constant: this.names.claim(constantCase(called), constantCase(`${called} file`)),
        type: this.names.claim(pascalCase(singular(called)), pascalCase(`${called} record`)),
        spec,
        transaction,
        about: `A record of ${spec ? '' : 'the transaction '}${file.name}. ${spec?.description ?? ''}`,
        names: Names.ofMembers(),
        members: new Map(),
      };
      this.files.set(file.name, declared);
      this.planned.set(file, declared);
    }
    for (const slot of plan.inputs) {
      const typed = slot.initial === undefined ? undefined : valueText(slot.initial, slot.format);
      const dates = typeOf(slot) === 'Moment' ? plan.options.dates : undefined;
      this.inputs.push(this.declare(slot, { default: typed, dates }));
    }
  }

  file(file: PlannedFile): DeclaredFile {
    return this.planned.get(file) as DeclaredFile;
  }

  /** What a field is called in its file's records. */
  member(slot: FileSlot): string {
    const { members, names } = this.file(slot.file);
    const found = members.get(slot.name) ?? { name: names.claim(camelCase(slot.name)), slot };
    members.set(slot.name, found);
    return found.name;
  }

  private declare(slot: Slot, options?: object): string {
    const name = this.names.claim(constantCase(slot.name), constantCase(`${slot.name} field`));
    const occurrences = slot.source === 'user' ? slot.sizes : undefined;
    this.fields.set(slot, { name, code: `const ${name} = ${fieldCall(slot, { ...options, occurrences })};` });
    return name;
  }

  /** The code of the `Field` that knows a slot's name and format. */
  field(slot: Slot): string {
    if (slot.source === 'pick' || slot.source === 'flat') return this.field(slot.of);
    if (slot.source === 'file') return `${this.file(slot.file).constant}.fields.${this.member(slot)}`;
    return this.fields.get(this.firstOf(slot))?.name ?? this.declare(slot);
  }

  /** The name that this `Field` has. */
  nameOfField(slot: Slot): string {
    if (slot.source === 'pick' || slot.source === 'flat') return this.nameOfField(slot.of);
    return this.firstOf(slot).name;
  }

  /** Planning makes a subfield anew for each choice of its parent's occurrences. */
  private firstOf(slot: Slot): Slot {
    const isTwin = (other: Slot): boolean => other.source === 'subfield' && 'path' in slot && other.path === slot.path;
    return [...this.fields.keys()].find(isTwin) ?? slot;
  }

  /** The function that cuts a subfield from one value of its parent. */
  cutter(slot: SubfieldSlot): string {
    const [own, parent] = [this.field(slot), this.field(slot.of)];
    const known = this.cutters.get(own);
    if (known) return known.name;
    const name = this.names.claim(camelCase(`${slot.name} of`));
    const [from, to] = [slot.of, slot].map(({ format }) => typeOf({ format }));
    const characters = from === 'string' ? 'value' : `${parent}.characters(value)`;
    const code = block(`function ${name}(value: ${from}): ${to}`, [
      `return ${own}.cutFrom(${characters}, ${slot.offset});`,
    ]);
    this.cutters.set(own, { name, code: `${docComment(`${slot.name} is a subfield of ${slot.of.name}.`)}\n${code}` });
    return name;
  }

  /** The function that orders a transaction's values. */
  ordering(collation?: string, codepage?: string): string {
    const given = collation === 'ebcdic' && codepage ? [collation, codepage] : collation ? [collation] : [];
    const call = `ordering(${given.map(quote).join(', ')})`;
    const name =
      this.orderings.get(call) ??
      (this.orderings.size ? this.names.claim(camelCase(`compare ${collation ?? 'en'}`)) : 'compare');
    this.orderings.set(call, name);
    return name;
  }

  code(): string {
    return paragraphs([
      ...[...this.files.values()].map(fileCode),
      [...this.fields.values()].map(({ code }) => code).join('\n'),
      [...this.orderings].map(([call, name]) => `const ${name} = ${call};`).join('\n'),
      ...[...this.cutters.values()].map(({ code }) => code),
    ]);
  }
}
