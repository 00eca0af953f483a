// The two passes over a JSON file's records.
import { counted, type Diagnostic, quoted, warning } from '../../core/index.ts';
import { Growing } from '../fields/growing.ts';
import { checkValueCount, MAX_LEAVES, tooManyLeaves } from '../fields/nesting.ts';
import { Fillings, Shape } from '../fields/shape.ts';
import { isEmptyMark } from '../fields/spelling.ts';
import { TextCoder } from '../fields/text-coder.ts';
import { ARRAY, NULL_START, NUMBER, OBJECT, QUOTE, Scanner } from './scanner.ts';
import { eachRecord, type Table } from './tables.ts';

export class JsonShape extends Shape {
  /** The kinds of scalar that it has held. */
  kinds = 0;
  /** Whether any was a boolean, or a string other than an empty mark. */
  hasWords = false;
  /** Where the last object with this key starts. */
  lastIn = -1;
  readonly byKeyCode = new Map<number, JsonShape>();
}

/** A record is an object, a row whose values go by position, or a lone value. */
export class JsonRecords {
  readonly root = new JsonShape();
  readonly starts = new Growing();
  length = 0;
  /** Whether the first row names the fields. Missing unless the records are rows. */
  header?: boolean;
  private readonly headings: string[] = [];
  private readonly keys = new TextCoder();
  private shapes = 0;
  private readonly repeats = { count: 0, at: 0, key: '' };
  private readonly table: Table;
  /** The first pass's. */
  readonly scanner: Scanner;

  constructor(bytes: Uint8Array, file: string, table: Table, header?: boolean) {
    const scanner = (this.scanner = new Scanner(bytes, file));
    this.table = table;
    eachRecord(scanner, table, () => {
      const first = scanner.peek();
      if (first === ARRAY && !this.length && this.header === undefined && this.readHeader(header)) return;
      this.starts.set(this.length++, scanner.at);
      if (first === OBJECT) this.survey(this.root, 0);
      else this.eachPosition(scanner, (name) => this.survey(this.member(this.root, name), 0));
    });
  }

  get warnings(): Diagnostic[] {
    const { count, at, key } = this.repeats;
    if (!count) return [];
    const message = `Found ${counted(count, 'key')} repeated within one object, first ${quoted(key)}. The last value counts, and lists are joined.`;
    return [warning('repeated-key', message, this.scanner.place(at))];
  }

  /** Unless the notebook says otherwise, a first row of different texts is a header, as in CSV. */
  private readHeader(stated?: boolean): boolean {
    const { scanner } = this;
    const start = scanner.at;
    const texts: (string | undefined)[] = [];
    this.eachPosition(scanner, () => {
      const isText = scanner.peek() === QUOTE;
      scanner.skip();
      texts.push(isText || stated ? scanner.decoded() : undefined);
    });
    const names = [...new Set(texts)].filter((text) => text !== undefined);
    this.header = stated ?? (names.length === texts.length && !names.includes(''));
    if (!this.header) scanner.at = start;
    else for (const text of texts) this.addHeading(text);
    return this.header;
  }

  private addHeading(text = ''): void {
    const name = text && !this.root.members.has(text) ? text : `FIELD${this.headings.length + 1}`;
    this.headings.push(name);
    this.member(this.root, name);
  }

  private eachPosition(scanner: Scanner, onValue: (name: string) => void): void {
    if (scanner.peek() === NULL_START) return scanner.skip();
    if (scanner.peek() !== ARRAY) return onValue('value');
    for (let i = 0, more = scanner.enter(); more; more = scanner.more(ARRAY), i++)
      onValue(this.headings[i] ?? `FIELD${i + 1}`);
  }

  private member(parent: JsonShape, name: string): JsonShape {
    const known = parent.members.get(name);
    // Groups count too, or a file of nothing else would have no limit.
    if (!known && ++this.shapes > 2 * MAX_LEAVES) throw tooManyLeaves(this.scanner.place());
    return (known as JsonShape | undefined) ?? new JsonShape(parent, name);
  }

  private survey(shape: JsonShape, lists: number): void {
    const { scanner } = this;
    const [opening, start] = [scanner.peek(), scanner.at];
    if (opening === ARRAY) {
      if (shape.lists <= lists) shape.lists = lists + 1;
      for (let more = scanner.enter(); more; more = scanner.more(ARRAY)) this.survey(shape, lists + 1);
    } else if (opening === OBJECT) {
      for (let more = scanner.enter(); more; more = scanner.more(OBJECT)) {
        const { at } = scanner;
        scanner.key();
        const code = this.keys.ofBytes(scanner.text, scanner.from, scanner.to);
        let member = shape.byKeyCode.get(code);
        if (!member) shape.byKeyCode.set(code, (member = this.member(shape, scanner.decoded())));
        if (member.lastIn === start && !this.repeats.count++)
          Object.assign(this.repeats, { at, key: scanner.decoded() });
        member.lastIn = start;
        this.survey(member, 0);
      }
    } else {
      const kind = scanner.scalar();
      if (kind && kind !== NUMBER && !shape.hasWords) shape.hasWords = !isEmptyMark(scanner.decoded().trim());
      shape.kinds |= kind;
      shape.hasScalars = shape.kinds > 0;
    }
  }

  /** The second pass. Numbers in the leaves `withCommas` get the decimal mark of the texts among them. */
  fill(leaves: readonly JsonShape[], withCommas: ReadonlySet<Shape>, onProgress?: (share: number) => void): Fillings {
    const { bytes, file } = this.scanner;
    const [scanner, fillings] = [new Scanner(bytes, file), new Fillings(leaves)];
    const members = (shape: JsonShape, place: number): void => {
      for (let more = scanner.enter(); more; more = scanner.more(OBJECT)) {
        scanner.key();
        value(shape.byKeyCode.get(this.keys.ofBytes(scanner.text, scanner.from, scanner.to)) as JsonShape, 0, place);
      }
    };
    const value = (shape: JsonShape, dimension: number, place: number): void => {
      const filling = fillings.get(shape);
      const first = scanner.peek();
      if (!filling || (first === NULL_START && dimension < shape.lists)) scanner.skip();
      else if (first === ARRAY) {
        for (let more = scanner.enter(); more; more = scanner.more(ARRAY))
          value(shape, dimension + 1, filling.lists.add(dimension, place));
      } else if (dimension < shape.lists) value(shape, dimension + 1, filling.lists.add(dimension, place));
      else if (first === OBJECT) members(shape, place);
      else if (scanner.scalar() === NUMBER && filling.texts && withCommas.has(shape))
        filling.codes.set(place, filling.texts.ofString(scanner.decoded().replace('.', ',')));
      else if (filling.texts) filling.codes.set(place, filling.texts.ofText(scanner.text, scanner.from, scanner.to));
    };
    let record = this.header ? -1 : 0;
    if (leaves.length)
      eachRecord(scanner, this.table, () => {
        if (record < 0) scanner.skip();
        else if (scanner.peek() === OBJECT) members(this.root, record);
        else this.eachPosition(scanner, (name) => value(this.root.members.get(name) as JsonShape, 0, record));
        if (++record % 16_384 === 0) onProgress?.(scanner.at / bytes.length);
      });
    // Each member of a periodic group has a place for every occurrence, however few of them have it.
    const places = leaves.flatMap(({ ancestry }) =>
      ancestry.flatMap(([, each]) => fillings.get(each)?.lists.totals ?? []),
    );
    checkValueCount(
      places.reduce((sum, count) => sum + count, 0),
      file,
    );
    return fillings;
  }
}
