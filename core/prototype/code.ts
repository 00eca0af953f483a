// Lays out source text. Whatever a user wrote reaches a program only through `quote`, `comment` or `Names`.

/** Longer than this, a list takes a line for each item. It leaves room for the indentation. */
const WIDTH = 100;

/** What would end a line, or not be seen, or turn the text around it. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

function visible(text: string): string {
  return text.replace(UNSEEN, (each) => ESCAPES.get(each) ?? `\\u{${(each.codePointAt(0) ?? 0).toString(16)}}`);
}

export function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  return mark + visible(text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`)) + mark;
}

function commentLines(text: string): string[] {
  const lines = text.trim().split(/\r\n|[\n\r\u2028\u2029]/);
  // A line that starts with @ could be an order to the compiler.
  return lines.map((line) => visible(line.replaceAll('\t', ' ').trimEnd()).replace(/^(?=[\s/*]*@)/, '> '));
}

export function comment(text: string): string {
  return commentLines(text)
    .map((line) => `// ${line}`.trimEnd())
    .join('\n');
}

export function docComment(text: string): string {
  const lines = commentLines(text).map((line) => line.replaceAll('*/', '*\\/'));
  return lines.length === 1
    ? `/** ${lines[0]} */`
    : ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].join('\n');
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

export function fits(text: string): boolean {
  return text.length <= WIDTH && !text.includes('\n');
}

export function block(head: string, lines: readonly string[], tail = ''): string {
  return `${head} {\n${indented(lines.join('\n').trim())}\n}${tail}`;
}

/** Paragraphs of code, with an empty line between each two. */
export function paragraphs(parts: readonly (string | undefined | false)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

function onLines(open: string, items: readonly string[], close: string): string {
  return `${open}\n${items.map((item) => `${indented(item)},\n`).join('')}${close}`;
}

/** `before` is what stands on the line already. */
export function object(members: readonly string[], before = ''): string {
  const line = `${before}{${members.length ? ` ${members.join(', ')} ` : ''}}`;
  return fits(line) ? line : tallObject(members, before);
}

export function tallObject(members: readonly string[], before = ''): string {
  return members.length ? onLines(`${before}{`, members, '}') : `${before}{}`;
}

/** An expression without the parentheses round the whole of it, for a place that needs none. */
export function bare(code: string): string {
  let depth = 0;
  for (const { 0: token, index } of code.matchAll(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^]/g)) {
    depth += Number(token === '(') - Number(token === ')');
    if (!depth) return token === ')' && index === code.length - 1 ? code.slice(1, -1) : code;
  }
  return code;
}

export function list(open: string, given: readonly string[], close: string): string {
  const items = given.map(bare);
  const line = open + items.join(', ') + close;
  return fits(line) || !items.length ? line : onLines(open, items, close);
}

export function member(name: string, value: string): string {
  return name === value ? name : `${name}: ${bare(value)}`;
}

/** Operands with an operator between each two, on one line or on one each. */
export function joined(parts: readonly string[], operator: string): string {
  const line = parts.join(` ${operator} `);
  return fits(line) ? line : parts.join(` ${operator}\n`);
}

/** Text in parentheses, which stand on their own lines if it has several. */
export function parenthesized(text: string): string {
  return text.includes('\n') ? `(\n${indented(text)}\n)` : `(${text})`;
}

/** A method's call, which starts a new line when the chain gets long. */
export function method(receiver: string, name: string, ...given: string[]): string {
  const call = list(`.${name}(`, given, ')');
  const lastLine = receiver.slice(receiver.lastIndexOf('\n') + 1);
  const isChain = receiver.endsWith(')') && (lastLine.startsWith('  .') || !fits(lastLine + call));
  return isChain ? `${receiver}\n${indented(call)}` : receiver + call;
}

/** Plain data as a literal. Keys that are undefined are left out. */
export function literal(value: unknown, before = ''): string {
  if (typeof value === 'string') return before + quote(value);
  if (Array.isArray(value))
    return list(
      `${before}[`,
      value.map((item) => literal(item)),
      ']',
    );
  return typeof value === 'object' && value ? object(literalMembers(value), before) : before + String(value);
}

export function literalMembers(value: object): string[] {
  const key = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${quote(name)}]`);
  return Object.entries(value).flatMap(([name, item]) => (item === undefined ? [] : literal(item, `${key(name)}: `)));
}
