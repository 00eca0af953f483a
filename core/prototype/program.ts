// Puts a program together: imports, declarations, a function for each transaction, the report, and `main`.
import { type NotebookDocument } from '../document/schema.ts';
import { type Plan, type PlannedFile } from '../planning/plan.ts';
import { block, comment, docComment, list, literalMembers, object, paragraphs, quote } from './code.ts';
import { Declarations, type DeclaredFile } from './declarations.ts';
import type { ProgramSettings } from './generate.ts';
import { handingOnCode } from './handing-on.ts';
import { camelCase, pascalCase, RUNTIME } from './names.ts';
import { Reader } from './reader.ts';
import { reportCode } from './report.ts';
import { Routine } from './routine.ts';
import { stagesCode } from './stages.ts';

function filesOf({ primary, steps }: Plan): PlannedFile[] {
  const joins = steps.flatMap((step) =>
    step.step === 'calculate'
      ? step.statements.flatMap((each) => (each.op === 'lookup' ? each.join : []))
      : 'to' in step
        ? step
        : [],
  );
  return [primary, ...joins.map(({ file }) => file)];
}

/** Strings, comments, and the names of properties. */
const NOT_A_NAME =
  /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[^]*?\*\/|(?<!\.)\.[\p{ID_Continue}]+|^ *[\p{ID_Continue}]+:|(?<=[{,] )[\p{ID_Continue}]+:/gmu;

function namesIn(code: string): Set<string> {
  return new Set(code.replace(NOT_A_NAME, ' ').match(/\p{ID_Continue}+/gu));
}

function importsOf(code: string): string {
  const used = namesIn(code);
  const names = [...RUNTIME.values, ...RUNTIME.types]
    .filter((name) => used.has(name))
    .sort((a, b) => a.localeCompare(b, 'en'))
    .map((name) => (RUNTIME.types.includes(name) ? `type ${name}` : name));
  return `${object(names, 'import ')} from 'fanfold/prototype';`;
}

/** A transaction's function, and how `main` calls it. `handedOn` is its file, if another reads it. */
function transactionCode(
  routine: Routine,
  results: ReadonlyMap<DeclaredFile, string>,
  handedOn?: DeclaredFile,
): { code: string; call: string } {
  const { declarations, plan, spec } = routine;
  const { names } = declarations;
  const rowType = handedOn ? names.claim(pascalCase(`${plan.transaction} row`)) : names.claim('Row');
  const name = names.claim(camelCase(`${handedOn ? 'records' : 'rows'} of ${plan.transaction}`));
  const parameters = filesOf(plan).flatMap((file) => {
    const declared = declarations.file(file);
    const variable = results.get(declared);
    if (variable) routine.parameters.set(file, variable);
    return variable ? [{ variable, type: `readonly ${declared.type}[]` }] : [];
  });
  const stages = stagesCode(routine, rowType);
  const reader = new Reader(routine, stages.members);
  const ending = handedOn ? handingOnCode(reader, handedOn, rowType) : 'return rows;';
  const body = paragraphs([routine.prelude.join('\n'), ...stages.paragraphs, ending]);
  const used = namesIn(body);
  if (used.has('run')) parameters.unshift({ variable: 'run', type: 'Run' });
  const [result, waits] = [`${handedOn?.type ?? rowType}[]`, used.has('await')];
  const typed = parameters.map(({ variable, type }) => `${variable}: ${type}`);
  const head = list(`${waits ? 'async ' : ''}function ${name}(`, typed, `): ${waits ? `Promise<${result}>` : result}`);
  const members = [...routine.members].map((holder) => `${routine.nameOf(holder)}: ${routine.typeOf(holder)};`);
  const about = `The transaction ${plan.transaction}.${spec.note?.trim() ? `\n\n${spec.note}` : ''}`;
  const code = paragraphs([
    `${docComment(`A record on its way through ${plan.transaction}, with what is found and calculated for it.`)}\n${block(`interface ${rowType}`, members)}`,
    `${docComment(about)}\n${block(head, [body])}`,
    !handedOn && reportCode(reader, 'reportOf', rowType),
  ]);
  return { code, call: `${waits ? 'await ' : ''}${name}(${parameters.map(({ variable }) => variable).join(', ')})` };
}

function heading({ title, transaction }: Plan, name: string, inputs: readonly string[]): string {
  const given = [...new Set(inputs)].map((input) => ` --input ${input}=…`).join('');
  return comment(
    [
      title,
      '',
      `Generated from the transaction ${transaction}, and yours to change. It needs the package fanfold, but no notebook.`,
      '',
      `  node ${name}${given}`,
      '',
      'Before Node 22.18, compile it with tsc first. --help lists its options.',
    ].join('\n'),
  );
}

/** `plans` are in running order, and the last is the one that prints. */
export function programText(
  document: NotebookDocument,
  plans: readonly Plan[],
  { folder = '.', exits = 'exits', name = '' }: ProgramSettings,
): string {
  const declarations = new Declarations(document);
  for (const plan of plans) declarations.add(plan, filesOf(plan));
  const files = [...declarations.files.values()];
  const results = new Map(
    files.flatMap((file) =>
      file.spec ? [] : [[file, declarations.names.claim(camelCase(`${file.name} records`))] as const],
    ),
  );
  // A transaction hands on only the fields that later ones use, so the last is written first.
  const written = plans.toReversed().map((plan) => {
    const index = plan.path[1] as number;
    const handedOn = files.find(({ transaction }) => transaction === index);
    const { code, call } = transactionCode(
      new Routine(declarations, plan, document.transactions[index]),
      results,
      handedOn,
    );
    return { code, call: `const ${handedOn ? results.get(handedOn) : 'rows'} = ${call};` };
  });
  written.reverse();

  const read = files.filter(({ spec }) => spec);
  const hasExits =
    plans.some(({ steps }) => steps.some(({ step }) => step === 'exit')) ||
    read.some(({ spec }) => spec?.descriptors?.some((descriptor) => 'exit' in descriptor && descriptor.exit));
  const settings = [
    `folder: ${quote(folder)}`,
    ...literalMembers({ exits: hasExits ? exits : undefined }),
    list(
      'files: [',
      read.map(({ constant }) => constant),
      ']',
    ),
    ...(declarations.inputs.length ? [list('inputs: [', declarations.inputs, ']')] : []),
  ];
  const main = block(
    'main(SETTINGS, async (run) =>',
    [...written.map(({ call }) => call), 'await run.print(reportOf(rows));'],
    ');',
  );
  const code = paragraphs([
    declarations.code(),
    ...written.map((each) => each.code),
    `${object(settings, 'const SETTINGS = ')};`,
    main,
  ]);
  const needed = plans.flatMap(({ inputs }) =>
    inputs.flatMap(({ name, initial }) => (initial === undefined ? name : [])),
  );
  return `${heading(plans[plans.length - 1], name, needed)}\n${importsOf(code)}\n\n${code}\n`;
}
