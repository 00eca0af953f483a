/** The answer to a question that a template asks of the engine. It is asked once, and the last answer stands meanwhile. */
export class Answer<T> {
  value?: T;
  private question?: string;
  private readonly arrived: () => void;

  constructor(arrived: () => void) {
    this.arrived = arrived;
  }

  to(question: unknown, ask: () => Promise<T | undefined>): T | undefined {
    const key = JSON.stringify(question);
    if (key === this.question) return this.value;
    this.question = key;
    // A question that fails concerns a file or field whose fault is shown in its own cell.
    void ask()
      .catch(() => undefined)
      .then((value) => {
        if (key !== this.question) return;
        this.value = value;
        this.arrived();
      });
    return this.value;
  }
}
