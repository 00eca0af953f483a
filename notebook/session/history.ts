import { type Content } from '../store/database.ts';

interface Step {
  readonly content: Content;
  /** What the edit after it did, for "Undo …". */
  readonly label: string;
}

const MAX_STEPS = 500;
/** Typing in one place is one step, until it pauses for this long. */
const PAUSE_MS = 1000;

/** One history for the whole notebook, so that undo spans cells. */
export class History {
  private past: Step[] = [];
  private future: Step[] = [];
  private typing?: { place: string; at: number };

  record(before: Content, label: string, place?: string): void {
    const goesOn = place !== undefined && this.typing?.place === place && performance.now() - this.typing.at < PAUSE_MS;
    if (!goesOn) this.past = [...this.past.slice(-MAX_STEPS), { content: before, label }];
    this.typing = place === undefined ? undefined : { place, at: performance.now() };
    this.future = [];
  }

  clear(): void {
    [this.past, this.future] = [[], []];
  }

  label(direction: 'undo' | 'redo'): string | undefined {
    return (direction === 'undo' ? this.past : this.future).at(-1)?.label;
  }

  step(direction: 'undo' | 'redo', current: Content): Step | undefined {
    const [from, to] = direction === 'undo' ? [this.past, this.future] : [this.future, this.past];
    const step = from.pop();
    if (step) to.push({ content: current, label: step.label });
    this.typing = undefined;
    return step;
  }
}
