import { fault, type Place } from '../../diagnostics/diagnostic.ts';
import { grouped } from '../../diagnostics/wording.ts';
import { compiled } from './compiled.ts';

/** Each name takes room on the stack, of which a worker has little. */
const MAX_NAMES = 50_000;

/** With the kind of each parameter in its source, a loop is optimised for that alone, and checks it only once. */
function declaration(value: unknown, i: number): string {
  const given = `parameters[${i}]`;
  if (typeof value === 'number') return `const p${i} = ${Object.is(value, value | 0) ? `${given} | 0` : `+${given}`};`;
  return `const p${i} = ${given}; // ${ArrayBuffer.isView(value) ? value.constructor.name : typeof value}`;
}

/**
 * Builds one loop over typed arrays, with `i` as the position. Its source holds only our own words
 * and numbers: whatever comes from a user or a file goes in as a parameter.
 */
export class Kernel {
  private readonly parameters: (() => unknown)[] = [];
  private readonly before: string[] = [];
  private readonly head: string[] = [];
  private readonly body: string[] = [];
  private readonly arrays = new Map<unknown, string>();
  private readonly firsts = new Map<object, string>();
  private readonly place: Place;
  private names = 0;
  private opened = 0;

  /** `place` is blamed if the loop grows too large. */
  constructor(place: Place) {
    this.place = place;
  }

  private checkSize(): void {
    if (this.names + this.parameters.length < MAX_NAMES) return;
    const message = `This transaction needs more than the limit of ${grouped(MAX_NAMES)} steps for each record. A long list of values can go in a file, for a lookup.`;
    throw fault('limit', message, this.place);
  }

  parameter(value: unknown): string {
    const name = this.arrays.get(value) ?? this.lazy(() => value);
    if (ArrayBuffer.isView(value)) this.arrays.set(value, name);
    return name;
  }

  /** A parameter that is only made if this kernel is run. */
  lazy(make: () => unknown): string {
    this.checkSize();
    return `p${this.parameters.push(make) - 1}`;
  }

  emit(line: string): void {
    this.body.push(line);
  }

  /** Works a value out once, here, and names it. */
  hold(code: string, mutable = false): string {
    if (!mutable && /^[pt]\d+$/.test(code)) return code;
    this.checkSize();
    const name = `${mutable ? 'v' : 't'}${this.names++}`;
    this.emit(`${mutable ? 'let' : 'const'} ${name} = ${code};`);
    return name;
  }

  /** Works out a value that belongs to `owner` before all else in a record, and once however often it is asked for. */
  first(owner: object, code: () => string): string {
    const known = this.firsts.get(owner);
    if (known) return known;
    const [value, name] = [code(), `t${this.names++}`];
    this.head.push(`const ${name} = ${value};`);
    this.firsts.set(owner, name);
    return name;
  }

  /** A variable that keeps its value from one record to the next. */
  lasting(code: string): string {
    const name = `v${this.names++}`;
    this.before.push(`let ${name} = ${code};`);
    return name;
  }

  /** Emits what `then` and `otherwise` emit, each under its side of a condition. */
  branch(condition: string, then: () => void, otherwise?: () => void): void {
    this.emit(`if (${condition}) {`);
    then();
    if (otherwise) this.emit('} else {');
    otherwise?.();
    this.emit('}');
  }

  /** Starts an inner loop that holds all the rest of the body. */
  open(head: string): void {
    this.emit(`${head} {`);
    this.opened++;
  }

  /** Runs the loop, and returns what it counted in `kept`. */
  run(length: number): number {
    const values = this.parameters.map((make) => make());
    const source = [
      "'use strict';",
      ...values.map(declaration),
      ...this.before,
      'let kept = 0;',
      'records: for (let i = 0; i < length; i++) {',
      ...this.head,
      ...this.body,
      '}'.repeat(this.opened + 1),
      'return kept;',
    ].join('\n');
    return compiled(source)(length, values);
  }
}
