// Writes a model as a notebook's files and transaction, with only the parentheses that precedence needs.

const BINDING = { OR: 1, AND: 2, NOT: 3, '+': 5, '-': 5, later: 5, between: 5, '*': 6, '/': 6 };
const SYMBOLS = { later: '+', between: '-' };
const WORDS = { '<': 'LT', '<=': 'le', '>': 'GT', '>=': 'Ge', ST: 'st' };

function test([op, first, second]) {
  if (op === 'EMPTY') return first;
  if (op === 'THRU') return `${spell(first)} THRU ${spell(second)}`;
  return op === '=' ? spell(first) : `${op} ${spell(first)}`;
}

export function spell([op, a, b, variant], context = 0) {
  const own = BINDING[op];
  if (own) {
    const text = op === 'NOT' ? `NOT ${spell(a, own)}` : `${spell(a, own)} ${SYMBOLS[op] ?? op} ${spell(b, own + 1)}`;
    return own < context ? `(${text})` : text;
  }
  if (op === 'field' || op === 'number') return a;
  if (op === 'text') return `'${a.replaceAll("'", "''")}'`;
  if (op === 'date') return `D'${a}'`;
  if (op === 'negative') return `-${spell(a, 7)}`;
  if (op === 'join') return a.map((part) => spell(part)).join(' | ');
  if (op === 'any') return `${spell(a)} ${variant % 2 ? 'EQ' : '='} ${b.map(test).join(' OR= ')}`;
  if (op === 'none') return `${spell(a)} ${['NE', '^=', '<>'][variant]} ${b.map(test).join(' OR= ')}`;
  return WORDS[op] ? `${spell(a)} ${variant % 2 ? WORDS[op] : op} ${spell(b)}` : `${op}(${spell(a)})`;
}

export const assignments = (list) =>
  list.map(([target, value, rounded]) => `${rounded ? 'ROUNDED ' : ''}${target} = ${spell(value)}`).join('\n');

export function statement({ condition, verdict, then, otherwise }) {
  const branch = (word, list) => (list.length ? ` ${word} ${assignments(list)}` : '');
  return `IF ${spell(condition)}${verdict ? ` THEN ${verdict}` : branch('THEN', then) + branch('ELSE', otherwise)}`;
}

function file({ formats, rows }) {
  const names = Object.keys(formats);
  const lines = [names, ...rows.map((row) => names.map((name) => row[name] && `"${row[name]}"`))];
  return {
    csv: lines.map((line) => `${line.join(',')}\n`).join(''),
    header: true,
    fields: names.map((name) => ({ name, format: formats[name] })),
  };
}

export function spelledOut(model) {
  const names = [
    ...Object.values(model.files).flatMap(({ formats }) => Object.keys(formats)),
    ...Object.keys(model.fields),
  ];
  const worksheet = names.map((field, i) => {
    const level = model.sorts.findIndex((sort) => sort.field === field);
    const { control, descending, breakOn } = model.sorts[level] ?? {};
    const sort = level < 0 ? undefined : `${control ? 'C' : 'S'}${descending ? 'D' : ''}${level + 1}`;
    return { field, seq: i + 1, ...model.fields[field], sort, breakOn, functions: model.functions[field] };
  });
  return {
    files: Object.fromEntries(Object.entries(model.files).map(([name, each]) => [name, file(each)])),
    transaction: {
      link: model.link,
      lookups: model.lookups,
      worksheet,
      selection: [model.lone, model.selection && spell(model.selection, model.lone ? 3 : 0)]
        .filter(Boolean)
        .join(' AND '),
      calculation: assignments(model.calculation),
      logic: model.logic.map(statement).join('\n'),
      level: model.summary ? 'summary' : 'detail',
      options: { limit: model.limit, top: model.top },
    },
  };
}
