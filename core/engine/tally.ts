import { type Diagnostic, type Place, warning } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type Frame } from './frame.ts';

interface Entry {
  readonly code: string;
  readonly what: string;
  readonly place?: Place;
  readonly first: string;
  count: number;
  frame: Frame;
  index: number;
}

/** Gathers what happens to many records into one warning that counts them and names the first. */
export class Tally {
  private readonly entries = new Map<string, Entry>();

  /** A function to call with the position of each record that `what` happens to. */
  counter(code: string, what: string, frame: Frame, place?: Place): (index: number) => void {
    return (index) => {
      const entry = this.entries.get(what);
      if (!entry) this.entries.set(what, { code, what, place, first: frame.recordName(index), count: 1, frame, index });
      else if (entry.frame !== frame || entry.index !== index) {
        entry.count++;
        entry.frame = frame;
        entry.index = index;
      }
    };
  }

  warnings(): Diagnostic[] {
    return Array.from(this.entries.values(), ({ code, what, place, first, count }) =>
      warning(code, `${what} in ${counted(count, 'record')}${count > 1 ? '; the first is' : ':'} ${first}.`, place),
    );
  }
}
