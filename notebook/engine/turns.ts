/** Thrown at a pause to abandon work that a newer request has made pointless. */
export class Superseded extends Error {}

export async function unlessSuperseded<T>(work: Promise<T> | undefined): Promise<T | undefined> {
  try {
    return await work;
  } catch (thrown) {
    if (thrown instanceof Superseded) return undefined;
    throw thrown;
  }
}

/** Lets the worker take its waiting messages. A timer would be slowed down in a background tab. */
function breathe(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Work of one kind, of which only the latest is wanted. */
export class Turns {
  private latest = 0;

  next(): void {
    this.latest++;
  }

  /** The pause for work that starts now: it throws `Superseded` once a later turn has begun. */
  pauser(): () => Promise<void> {
    const own = this.latest;
    return async () => {
      await breathe();
      if (own !== this.latest) throw new Superseded();
    };
  }
}
