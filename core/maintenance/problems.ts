/** Problems and conflicts are counted beyond this, but not listed. */
export const MAX_LISTED = 1000;

/** It is about a typed record (`at`), a stored one (`row`), or one that is both. */
export interface Noted {
  readonly at?: number;
  readonly row?: number;
  readonly field?: string;
  readonly code: string;
}

/** Gathers an order's problems: at most one for each field of a record. */
export class Problems {
  count = 0;
  readonly listed: (Noted & { readonly message: string })[] = [];
  /** The fields at fault, by a typed record's place, or else by the complement of a row. */
  private readonly faulty = new Map<number, (string | undefined)[]>();

  add(problem: Noted, message: () => string): void {
    const key = problem.at ?? ~(problem.row ?? 0);
    const fields = this.faulty.get(key) ?? [];
    if (fields.includes(problem.field)) return;
    this.faulty.set(key, [...fields, problem.field]);
    if (this.count++ < MAX_LISTED) this.listed.push({ ...problem, message: message() });
  }

  has(at: number): boolean {
    return this.faulty.has(at);
  }
}
