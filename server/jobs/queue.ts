/** Hands out jobs at least once each. The store's table of jobs says what has become of them. */
export interface Queue {
  /** Call it in the store's write that makes the job wait, so that neither is kept without the other. */
  add(id: string, notBefore?: Date): Promise<void>;
  /** Calls `run` for jobs that are due, at most `count` at once. One for which it throws is handed out again. */
  work(count: number, run: (id: string) => Promise<void>): Promise<void>;
  /** Hands out no more. */
  stop(): Promise<void>;
}
