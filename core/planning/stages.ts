// The stages are checked in the order they run in, so that each sees just the files and values of those before it.
import { type Place } from '../diagnostics/diagnostic.ts';
import { USUAL_SEQUENCE } from '../document/worksheet-codes.ts';
import { type Parsed } from '../language/parse-editors.ts';
import { type AssignmentSyntax, type IfSyntax, type Syntax } from '../language/syntax.ts';
import { type Phases } from '../maintenance/plan.ts';
import { type Checker } from './checker.ts';
import { checkSelection } from './conditions.ts';
import { type Editor } from './expressions.ts';
import { checkInterfield } from './interfield.ts';
import { checkJoin, type JoinStep, type NamedJoin } from './joins.ts';
import { type ExitStep, type FlatSlot, type Slot, type SortKey, type Statement, type Step } from './plan.ts';
import { type ReportContext } from './report-type.ts';
import { namesIn } from './scope.ts';
import { checkCalculation, checkLogic } from './statements.ts';
import { descendants, fileOf, rootOf } from './walk.ts';

export interface Editors {
  readonly selection: Parsed<Syntax>;
  readonly calculation: Parsed<AssignmentSyntax>;
  readonly logic: Parsed<IfSyntax>;
}

/** What a stage can use. */
interface Known {
  readonly assigned: ReadonlySet<Slot>;
  /** Those of them that a statement changes. An exit may only be reading its parameters. */
  readonly calculated: ReadonlySet<Slot>;
  readonly lastFile: number;
}

/** The last file that is joined before the selection. The other lookups then see fewer records. */
export function lastSelectedFile({ checker, spec }: ReportContext, { selection }: Editors): number {
  const files = namesIn(selection).map((mention) => {
    const entry = checker.scope.resolve(mention);
    const slot = 'severity' in entry ? undefined : checker.stored(entry);
    return (slot && fileOf(slot)?.index) ?? 0;
  });
  return files.reduce((last, file) => Math.max(last, file), spec.link ? 1 : 0);
}

function known({ assigned, lastFile }: Checker, steps: readonly Step[]): Known {
  const nodes = steps.flatMap((step) => (step.step === 'calculate' ? step.statements.flatMap(descendants) : []));
  const calculated = new Set(nodes.flatMap((node) => (node.op === 'assign' ? [rootOf(node.target)] : [])));
  return { assigned: new Set(assigned), calculated, lastFile };
}

/** Whether a slot is a user field that gets its first value only in a later stage. */
function comesLater(checker: Checker, slot: Slot, { assigned }: Known): boolean {
  const root = rootOf(slot);
  return root.source === 'user' && (!root.input || root.carry) && checker.assigned.has(root) && !assigned.has(root);
}

export class Stages {
  private readonly context: ReportContext;
  private readonly editors: Editors;
  private readonly exits: readonly ExitStep[];
  private readonly sequence: string;
  private readonly steps: Step[] = [];
  /** The keys of the sort are known only once the report is checked. */
  private readonly sort = { step: 'sort' as const, keys: [] as readonly SortKey[] };
  private atSort?: Known;
  /** How many steps come before the typed values of maintenance, and before U. */
  private readonly before = { typed: 0, update: 0 };

  constructor(context: ReportContext, editors: Editors, exits: readonly ExitStep[]) {
    this.context = context;
    this.editors = editors;
    this.exits = exits;
    this.sequence = context.checker.options.sequence ?? USUAL_SEQUENCE;
  }

  private editor(key: keyof Editors): Editor {
    const { checker, spec, path } = this.context;
    return { checker, path: [...path, key], text: spec[key] ?? '', isSelection: key === 'selection' };
  }

  private addExits(...places: number[]): void {
    const { checker } = this.context;
    for (const exit of places.flatMap((place) => this.exits.filter((each) => each.place === place))) {
      for (const [i, slot] of exit.parameters.entries()) {
        const isUnflattened = rootOf(slot).source === 'flat' && exit.place < 4;
        if (!isUnflattened && (fileOf(slot)?.index ?? 0) <= checker.lastFile) checker.assigned.add(rootOf(slot));
        else {
          const message = `${slot.name} is not ${isUnflattened ? 'flattened' : 'looked up'} yet when the exit ${exit.name} runs. Choose a later place.`;
          checker.error('bad-sequence', message, { path: [...exit.path, 'parameters', i] });
        }
      }
      this.steps.push(exit);
    }
  }

  private addStatements(statements: readonly Statement[]): void {
    if (statements.length) this.steps.push({ step: 'calculate', statements });
  }

  private addJoins(joins: readonly NamedJoin[]): JoinStep[] {
    const checked = joins.flatMap((join) => checkJoin(this.context.checker, join) ?? []);
    this.steps.push(...checked);
    return checked;
  }

  private flatten(slots: readonly FlatSlot[]): Step {
    return { step: 'flatten', slots, path: [...this.context.path, 'options', 'flatten'] };
  }

  /** Checks all that comes before the report. `lastEarlyFile` is the last that the selection needs. */
  check(joins: readonly NamedJoin[], lastEarlyFile: number): void {
    const { checker, rows } = this.context;
    const { flattening } = checker;
    flattening.part = 'selection';
    checker.lastFile = 0;
    this.addExits(1, 2, 3);
    const atStart = known(checker, this.steps);
    const early = this.addJoins(joins.filter(({ to }) => (to.file ?? 0) <= lastEarlyFile));
    checker.lastFile = lastEarlyFile;
    const selection = this.editors.selection.statements
      .map((syntax) => checkSelection(this.editor('selection'), syntax))
      .at(0);
    if (selection) this.steps.push({ step: 'select', ...selection });
    this.before.typed = this.steps.length;
    this.steps.push(this.flatten(flattening.early));
    flattening.part = 'stages';
    this.addExits(4);

    let [late, atLookups]: [JoinStep[], Known] = [[], atStart];
    const stages: Record<string, () => void> = {
      F: () => {
        atLookups = known(checker, this.steps);
        late = this.addJoins(joins.filter(({ to }) => (to.file ?? 0) > lastEarlyFile));
        checker.lastFile = Infinity;
      },
      C: () => this.addStatements(checkCalculation(this.editor('calculation'), this.editors.calculation.statements)),
      L: () => this.addStatements(checkLogic(this.editor('logic'), this.editors.logic.statements)),
      A: () => this.addStatements(checkInterfield(checker, rows)),
      S: () => {
        this.addExits(5);
        this.atSort = known(checker, this.steps);
        this.steps.push(this.sort);
        this.addExits(6);
      },
      U: () => {
        this.addExits(7);
        this.before.update = this.steps.length;
      },
    };
    for (const letter of this.sequence) stages[letter]();
    this.addExits(8, 9, 10);
    for (const join of early) this.checkEarlyKey(join, atStart, atLookups);
    for (const join of late) this.checkLateKey(join, atLookups);
    flattening.part = 'report';
  }

  private checkEarlyKey({ step, from, file, path }: JoinStep, atStart: Known, atLookups: Known): void {
    const { checker } = this.context;
    const root = rootOf(from);
    const changes = step === 'lookup' && atLookups.calculated.has(root);
    if (!changes && !comesLater(checker, from, atStart)) return;
    const message =
      step === 'link'
        ? `${root.name} is calculated after the link, so it has no value yet. A lookup with many: true can start from it, if options.sequence puts C before F.`
        : `${root.name} is calculated after the selection, which uses a field of ${file.name}. Test that field in the logic: IF … THEN ACCEPT.`;
    checker.error('calculated-field', message, { path: [...path, 'from'] });
  }

  private checkLateKey({ from, path }: JoinStep, atLookups: Known): void {
    const { checker } = this.context;
    if (!comesLater(checker, from, atLookups)) return;
    const message = `${rootOf(from).name} is calculated after the lookup, so it has no value yet. Put that stage before F in options.sequence, as in CFLASU.`;
    checker.error('calculated-field', message, { path: [...path, 'from'] });
  }

  private checkSortKey({ slot }: SortKey, place: Place, { lastFile, ...rest }: Known, workFollows: boolean): void {
    const { checker } = this.context;
    const root = rootOf(slot);
    const advice = `Put S later in options.sequence, which is ${this.sequence}.`;
    if ((fileOf(slot)?.index ?? 0) > lastFile)
      checker.error('bad-sequence', `${slot.name} is looked up only after the sort. ${advice}`, place);
    else if (workFollows && root.source === 'flat' && checker.flattening.late.includes(root))
      checker.error(
        'bad-sequence',
        `${slot.name} is flattened only after the sort. Set options.flatten to before, or put S last.`,
        place,
      );
    else if (comesLater(checker, slot, { lastFile, ...rest }))
      checker.warn(
        'sorted-early',
        `${slot.name} is calculated only after the sort, so sorting by it changes nothing. ${advice}`,
        place,
      );
  }

  /** All the steps, with the report's sort among them. `placeOf` finds a key in the notebook. */
  finish(keys: readonly SortKey[], placeOf: (key: SortKey) => Place): Step[] {
    const { flattening, options } = this.context.checker;
    const { late } = flattening;
    const at = this.steps.indexOf(this.sort);
    const end = this.steps.findLastIndex((step) => step.step !== 'exit' || step.place < 7) + 1;
    const workFollows = at < end - 1;
    for (const key of keys) if (this.atSort) this.checkSortKey(key, placeOf(key), this.atSort, workFollows);
    this.sort.keys = keys;
    // The sort is stable, so flattening just before it changes nothing but that its keys may be flattened fields.
    const sortsFlat = keys.some(({ slot }) => late.some((flat) => flat === rootOf(slot)));
    const top: Step[] = options.top === undefined ? [] : [{ step: 'top', count: options.top }];
    const steps = this.steps.toSpliced(end, 0, ...top).toSpliced(sortsFlat ? at : end, 0, this.flatten(late));
    return merged(steps);
  }

  /** The steps of a maintenance transaction, after `finish`. The sort and `top` choose records, so they come before U. */
  phases(): Phases {
    const { steps, sort, before } = this;
    const { top: count } = this.context.checker.options;
    const [changing, afterwards] = [steps.slice(before.typed, before.update), steps.slice(before.update)];
    const end = changing.findLastIndex((step) => step.step !== 'exit' || step.place < 7) + 1;
    const choosing: Step[] = [
      ...(afterwards.includes(sort) ? [sort] : []),
      ...(count === undefined ? [] : [{ step: 'top' as const, count }]),
    ];
    return {
      finding: merged(steps.slice(0, before.typed)),
      changing: merged(changing.toSpliced(end, 0, ...choosing)),
      afterwards: merged(afterwards.filter((step) => step !== sort)),
    };
  }
}

/** Stages that follow statements join their loop, so that each record passes them all before the next starts. */
function merged(steps: readonly Step[]): Step[] {
  const all: Step[] = [];
  for (const step of steps) {
    if (('keys' in step && !step.keys.length) || ('slots' in step && !step.slots.length)) continue;
    const last = all.at(-1);
    const more =
      step.step === 'calculate' ? step.statements : step.step === 'lookup' && [{ op: 'lookup' as const, join: step }];
    if (last?.step === 'calculate' && more)
      all[all.length - 1] = { ...last, statements: [...last.statements, ...more] };
    else all.push(step);
  }
  return all;
}
