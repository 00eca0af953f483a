// One service's client, as TypeScript. A name or a text from the notebook enters it only through `literal`.
import { CLIENT_CODE } from './client-code.ts';
import {
  isNumber,
  type Service,
  type ServiceField,
  type ServiceInput,
  type ServicePlace,
  type ValueType,
} from './describe.ts';

const TYPES: Readonly<Record<ValueType, string>> = {
  text: 'string',
  binary: 'string',
  decimal: 'Decimal',
  integer: 'number',
  float: 'number',
  date: 'IsoDate',
  time: 'IsoTime',
  unknown: 'string | number',
};

/** A string literal that is as safe inside a comment: it cannot end one, start a tag, or turn the writing round. */
function literal(text: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/(?<=\*)\/|[@<\p{Cf}\p{Cc}\p{Zl}\p{Zp}]/gu, (each) =>
    each.split('').map(escaped).join(''),
  );
}

function member({ name, heading, format, type }: ServiceField | ServiceInput, rest: string, remark = ''): string {
  const kind = type === 'unknown' ? 'The data has no value to tell its type by.' : `Format ${format}.`;
  const key = /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
  return `  /** ${heading ? `${literal(heading)}. ` : ''}${kind}${remark} */\n  ${key}${rest};\n`;
}

function inputMember(input: ServiceInput): string {
  const { required, initial, type } = input;
  const remark = initial === undefined ? '' : ` By default ${initial ? literal(initial) : 'empty'}.`;
  return member(input, `${required ? '' : '?'}: ${TYPES[type]} | null`, remark);
}

function fieldMember(field: ServiceField): string {
  const item = `${TYPES[field.type]} | null`;
  return member(field, `: ${field.dimensions ? `(${item})${'[]'.repeat(field.dimensions)}` : item}`);
}

function fieldRow({ name, type, dimensions }: ServiceField): string {
  return `  [${literal(name)}, "${type === 'unknown' ? 'any' : isNumber(type) ? 'number' : 'string'}", ${dimensions}],\n`;
}

export function clientOf({ transaction, title, inputs, fields }: Service, place: ServicePlace): string {
  const { library, notebook, version } = place;
  const given = inputs.some(({ required }) => required) ? 'inputs: Inputs' : 'inputs: Inputs = {}';
  const inputsType = inputs.length
    ? `export interface Inputs {\n${inputs.map(inputMember).join('')}}`
    : 'export type Inputs = Record<string, never>;';
  return `// The data service ${literal(transaction)} of the notebook ${literal(notebook)}: ${literal(title)}
// Written by fanfold generate --client. It needs only fetch.
//
//   const service = createClient({ server: "https://reports.example.com",${library === undefined ? ' library,' : ''} token });
//   const { records } = await service.call(inputs);
//   for await (const page of service.pages(inputs)) console.log(page.records);

/** An exact number with every decimal, such as "12.50". */
export type Decimal = string;
/** Such as "2026-01-31". */
export type IsoDate = string;
/** Such as "2026-01-31T17:29:59", with tenths if there are any. A time of day has no date. */
export type IsoTime = string;

/** Null is empty. */
${inputsType}

/** One record. Null is empty. */
export interface Row {
${fields.map(fieldMember).join('')}}

export interface Connection {
  /** Such as "https://reports.example.com". */
  server: string;
  /** With the scope run. A server without logins needs none. */
  token?: string;
  library${library === undefined ? '' : '?'}: string;
  notebook?: string;
  /** By default, ${version ?? 'the last saved'}. */
  version?: number;
  fetch?: typeof fetch;
}

/** Each field's name, its type in JSON, and how many arrays it lies in. */
const FIELDS: readonly (readonly [string, string, number])[] = [
${fields.map(fieldRow).join('')}];

export function createClient(connection: Connection) {
  const library = connection.library${library === undefined ? '' : ` ?? ${literal(library)}`};
  const notebook = connection.notebook ?? ${literal(notebook)};
  const version = connection.version${version === undefined ? '' : ` ?? ${version}`};
  const path = ["libraries", library, "notebooks", notebook, "services", ${literal(transaction)}];
  const service = { connection, version, path: path.map(encodeURIComponent).join("/") };
  return {
    /** All records at once, or a ServiceError. The list is never shortened. */
    call: (${given}, options: CallOptions = {}): Promise<Answer> => start(service, "direct", inputs, options),
    /** One fixed result, a page at a time. It is dropped when the loop ends. */
    pages: (${given}, options: PageOptions = {}): AsyncGenerator<Answer, void> => pages(service, inputs, options),
    /** The same, a record at a time. */
    async *records(${given}, options: PageOptions = {}): AsyncGenerator<Row, void> {
      for await (const page of pages(service, inputs, options)) yield* page.records;
    },
  };
}
${CLIENT_CODE}`;
}
