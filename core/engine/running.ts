import { type Change } from '../changes/apply-changes.ts';
import { type Progress } from '../columns/catalog.ts';
import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import { type Plan, type Slot, type Step } from '../planning/plan.ts';
import { type Environment, SYSTEM_VARIABLES } from '../planning/system-variables.ts';
import { refuseManyRecords } from '../profiles/allowance.ts';
import { collation } from '../values/collation.ts';
import { type Value } from '../values/value.ts';
import { Frame } from './frame.ts';
import { bindInputs } from './inputs.ts';
import { type Misfit, type Setting } from './kernel/expressions.ts';
import { type Stage } from './result.ts';
import { firstRecords, runStep } from './steps.ts';
import { Tally } from './tally.ts';

/** A link or 1:n lookup may make this many records, or as many as its larger file has. */
export const MAX_LINKED_RECORDS = 20_000_000;

export interface RunSettings {
  readonly environment: Environment;
  /** Each input's value as it would be typed. */
  readonly inputs?: Readonly<Record<string, string>>;
  readonly changes?: readonly Change[];
  readonly maxLinkedRecords?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Awaited between stages. It can end a run that is no longer wanted, by throwing. */
  readonly pause?: () => Promise<void>;
}

/** One run of a plan, with what its steps share. Making it checks the inputs. */
export class Running {
  readonly plan: Plan;
  readonly constants: ReadonlyMap<Slot, Value>;
  readonly funnel: Stage[] = [];
  private readonly settings: RunSettings;
  private readonly tally = new Tally();
  private readonly inputWarnings: readonly Diagnostic[];
  private stepsDone = 0;

  constructor(plan: Plan, settings: RunSettings) {
    const { values, warnings } = bindInputs(plan, settings.inputs ?? {});
    for (const slot of plan.constants.filter((each) => !values.has(each))) {
      const value =
        slot.source === 'user' ? slot.initial : SYSTEM_VARIABLES[slot.name].value?.(settings.environment, plan);
      values.set(slot, value ?? null);
    }
    this.plan = plan;
    this.settings = settings;
    this.constants = values;
    this.inputWarnings = warnings;
  }

  /** The records that are read: those of the primary file, unless others are given. */
  start(given?: Frame): Frame {
    const { primary, options } = this.plan;
    const frame = given ?? firstRecords(new Frame(primary.length, [{ file: primary }], this.constants), options.limit);
    this.funnel.push({ step: 'read', count: frame.length });
    refuseManyRecords(this.plan, this.funnel);
    return frame;
  }

  setting(frame: Frame, misfit?: Misfit): Setting {
    const { plan, settings, tally } = this;
    const { options } = plan;
    return {
      frame,
      tally,
      misfit,
      collation: collation(options.collation, options.codepage),
      dates: options.dates,
      maxRecords: settings.maxLinkedRecords ?? MAX_LINKED_RECORDS,
      place: { path: [...plan.path, 'name'] },
    };
  }

  /** Tells how far the run is, and lets it be ended. */
  async nextStep(): Promise<void> {
    const { plan, settings } = this;
    const share = this.stepsDone / (plan.steps.length || 1);
    settings.onProgress?.({ step: 'running', subject: plan.transaction, share });
    await settings.pause?.();
  }

  async through(steps: readonly Step[], from: Frame, misfit?: Misfit): Promise<Frame> {
    const { plan, settings, funnel } = this;
    let frame = from;
    for (const step of steps) {
      await this.nextStep();
      this.stepsDone++;
      frame = await runStep(step, this.setting(frame, misfit), settings, funnel, plan.options.outerLoop);
      refuseManyRecords(plan, funnel);
    }
    return frame;
  }

  /** Notes stages that were done in another way than one step after another. */
  passed(stages: readonly Stage[]): void {
    this.funnel.push(...stages);
    refuseManyRecords(this.plan, this.funnel);
  }

  /** Does the run's work, and then frees what its exits hold. */
  async ending<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } finally {
      for (const step of this.plan.steps) if (step.step === 'exit') step.end(this.settings);
    }
  }

  warnings(): Diagnostic[] {
    return [...this.plan.warnings, ...this.inputWarnings, ...this.tally.warnings()];
  }
}
