// A transaction's steps, as few loops as they allow. A sort and a PERCENT need all the rows, so each ends a loop.
import { isPageVariable } from '../planning/system-variables.ts';
import { type Slot, type Step } from '../planning/plan.ts';
import { hasQuery } from '../planning/query.ts';
import { rootOf } from '../planning/walk.ts';
import { comment, indented, quote } from './code.ts';
import { failures, ifCode } from './conditions.ts';
import { closingExitCode, writeOpeningExit, writeRecordExit } from './exits.ts';
import { writeFlattening } from './flattening.ts';
import { recordsCode, writeJoin } from './joins.ts';
import { sortCode } from './keys.ts';
import { camelCase } from './names.ts';
import { Pass, type Source } from './pass.ts';
import { hasPercents, percentLoops } from './percents.ts';
import { type Holder, type Routine, targetsOf } from './routine.ts';
import { governed, writeStatements } from './statements.ts';

type Rows = Required<Source>;

/** What a list of rows is called, by the last step that it has passed. */
const LIST_NAMES: Readonly<Partial<Record<Step['step'], string>>> = {
  link: 'linked',
  lookup: 'joined',
  select: 'selected',
  calculate: 'calculated',
  flatten: 'flattened',
  exit: 'passed',
};

function isInLoop(step: Step): boolean {
  return step.step === 'exit' ? step.place > 2 && step.place < 10 : step.step !== 'sort' && step.step !== 'top';
}

function sqlMember(sql: string): string {
  const lines = sql.trimEnd().split('\n');
  if (lines.length === 1) return `sql: ${quote(lines[0])}`;
  return `sql: [\n${lines.map((line) => `${indented(quote(line))},\n`).join('')}].join('\\n')`;
}

class Stages {
  readonly paragraphs: (string | (() => string))[] = [];
  private readonly routine: Routine;
  private readonly rowType: string;
  private source: Source;
  private open?: Pass;
  private listName = 'records';
  /** The steps that are still to come. */
  private readonly rest: Step[];

  constructor(routine: Routine, rowType: string) {
    this.routine = routine;
    this.rowType = rowType;
    this.rest = routine.plan.steps.filter((step) => step.step !== 'exit' || step.place > 2);
    this.source = { code: this.primaryCode() };
  }

  private primaryCode(): string {
    const { routine } = this;
    const { plan, spec } = routine;
    const stops = plan.steps.flatMap((step) =>
      step.step === 'exit' && step.place < 3 ? writeOpeningExit(routine, step) : [],
    );
    const most = plan.options.limit?.toString();
    const limit = stops.length ? `${stops.join(' || ')} ? 0 : ${most ?? 'Infinity'}` : most;
    const earlier = routine.parameters.get(plan.primary);
    if (earlier) return limit ? `${earlier}.slice(0, ${limit})` : earlier;
    const options = [...(hasQuery(spec) ? [sqlMember(spec.sql ?? '')] : []), ...(limit ? [`limit: ${limit}`] : [])];
    const code = recordsCode(routine, plan.primary, options);
    return options.length ? this.bound(code) : code;
  }

  private bound(records: string): string {
    const { names, plan, prelude, declarations } = this.routine;
    if (!records.includes('(')) return records;
    this.routine.nameOf(plan.primary);
    const { constant } = declarations.file(plan.primary);
    const name = names.claim(camelCase(constant), camelCase(`${constant} records`));
    prelude.push(`const ${name} = ${records};`);
    return name;
  }

  private get pass(): Pass {
    return (this.open ??= new Pass(this.routine, this.source));
  }

  /** The user fields and system variables that the report needs. They may never get a variable in a loop. */
  private reported(): Slot[] {
    const roots = this.routine.plan.fields.map(({ slot }) => rootOf(slot));
    const keys = this.routine.plan.steps.flatMap((step) =>
      step.step === 'sort' ? step.keys.map(({ slot }) => rootOf(slot)) : [],
    );
    const later = new Set(this.rest.flatMap(targetsOf));
    const isConstant = (slot: Slot): boolean =>
      slot.source === 'user' || (slot.source === 'system' && !isPageVariable(slot));
    return [...roots, ...keys].filter((slot) => isConstant(slot) && !later.has(slot));
  }

  /** Ends the loop, if one is open, and gives the rows so far. `after` follows the keeping of each. */
  private rows(after?: string): Rows {
    if (!this.open && this.source.members) return this.source as Rows;
    const { pass, routine, rowType } = this;
    const name = this.rest.some(isInLoop) ? routine.names.claim(this.listName) : 'rows';
    const members = pass.keep(name, this.reported());
    if (after) pass.add(after);
    const type = (): string => {
      const lacking = [...routine.members].filter((holder) => !members.has(holder));
      const names = lacking.map((holder) => quote(routine.nameOf(holder)));
      return lacking.length ? `Omit<${rowType}, ${names.join(' | ')}>` : rowType;
    };
    this.paragraphs.push(() => `const ${name}: ${type()}[] = [];\n${pass.code()}`);
    this.open = undefined;
    return (this.source = { code: name, members });
  }

  /** What must be done before a step can join a loop. */
  private makeWay(step: Step): void {
    const { routine } = this;
    if (step.step === 'calculate' && hasPercents(step.statements)) {
      this.source = this.open || this.source.members ? this.rows() : { code: this.bound(this.source.code) };
      this.paragraphs.push(...percentLoops(routine, step.statements, this.source));
    }
    if (this.open && this.sharesModule(step)) this.rows();
  }

  /** An exit at two places may add up at the first what it needs at the second, so it sees all records at each in turn. */
  private sharesModule(step: Step): boolean {
    const earlier = this.routine.plan.steps.slice(0, this.routine.plan.steps.indexOf(step));
    return (
      step.step === 'exit' && earlier.some((each) => each.step === 'exit' && each.name === step.name && isInLoop(each))
    );
  }

  private write(step: Step): void {
    const { routine } = this;
    switch (step.step) {
      case 'link':
      case 'lookup':
        return writeJoin(this.pass, step);
      case 'select': {
        this.pass.explain(routine.spec.selection ?? '');
        for (const failure of failures(step.condition))
          this.pass.add(governed(ifCode(this.pass, failure), ['continue;']));
        if (step.orderBy)
          this.write({ step: 'sort', keys: [{ slot: step.orderBy, descending: false, level: 1, control: false }] });
        return;
      }
      case 'calculate':
        return this.pass.carrying(targetsOf(step), () => writeStatements(this.pass, step.statements));
      case 'flatten':
        return writeFlattening(this.pass, step.slots);
      case 'sort': {
        const { code, members } = this.rows();
        return void this.paragraphs.push(sortCode(routine, step.keys, code, members));
      }
      case 'top': {
        const { code } = this.rows();
        return void this.paragraphs.push(`${comment(`Keep the first ${step.count}.`)}\n${code}.splice(${step.count});`);
      }
      case 'exit': {
        if (isInLoop(step)) {
          const after = writeRecordExit(this.pass, step);
          return void (after && this.rows(after));
        }
        const { code, members } = this.rows();
        return void this.paragraphs.push(closingExitCode(routine, step, code, members));
      }
    }
  }

  writeAll(): Rows {
    while (this.rest.length) {
      const [step] = this.rest;
      this.makeWay(step);
      this.rest.shift();
      this.listName = LIST_NAMES[step.step] ?? this.listName;
      this.write(step);
    }
    return this.rows();
  }
}

/** The statements that fill `rows`, apart from the routine's prelude, and the members that each row has. */
export function stagesCode(routine: Routine, rowType: string): { paragraphs: string[]; members: ReadonlySet<Holder> } {
  const stages = new Stages(routine, rowType);
  const { members } = stages.writeAll();
  return { paragraphs: stages.paragraphs.map((each) => (typeof each === 'string' ? each : each())), members };
}
