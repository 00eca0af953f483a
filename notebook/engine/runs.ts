import {
  chainOf,
  type Diagnostic,
  type Earlier,
  error,
  filesNamed,
  handedOn,
  inputsFor,
  named,
  nameKey,
  type NotebookDocument,
  type Plan,
  planReader,
  rememberedFor,
  type RunSettings,
  wallClock,
} from '../../core/index.ts';
import { entryOf } from '../document/draft.ts';
import { type Tested, testTransaction } from './dummy-report.ts';
import { type Files } from './files.ts';
import type { Snapshot } from './outcomes.ts';
import { type Parts } from './parts.ts';
import { environmentAt, type Finished, runTransaction } from './transactions.ts';

type Inputs = Readonly<Record<string, string>>;

export interface Prepared {
  readonly plan?: Plan;
  readonly diagnostics: readonly Diagnostic[];
  readonly settings: RunSettings;
}

/** The runs of one text of a notebook. Those of the text before are used again if nothing that they depend on has changed. */
export class Runs {
  private readonly parts: Parts;
  private readonly snapshot: Snapshot;
  private readonly files: Files;
  private readonly pause: () => Promise<void>;
  /** Both by all that a run depends on. */
  private readonly started = new Map<string, Promise<Finished>>();
  private readonly lasting = new Map<string, Finished>();

  constructor(parts: Parts, snapshot: Snapshot, files: Files, pause: () => Promise<void>, before?: Runs) {
    [this.parts, this.snapshot, this.files, this.pause] = [parts, snapshot, files, pause];
    if (before?.snapshot.notebook !== snapshot.notebook) return;
    const wanted = this.wantedBases();
    // While the text has a fault, it is not known what will be wanted once that is mended.
    for (const [basis, finished] of before.lasting)
      if (wanted.has(basis) || (parts.diagnostics.length && !parts.documents.at(finished.index)))
        this.lasting.set(basis, finished);
  }

  private inputsOf(document: NotebookDocument, index: number): Inputs {
    return entryOf(this.snapshot.inputs, document.transactions[index].name) ?? {};
  }

  private wantedBases(): Set<string> {
    const bases = this.parts.documents.flatMap((document, index) => {
      if (!document) return [];
      const inputs = this.inputsOf(document, index);
      return [...chainOf(document, index), index].map((at) => this.basisOf(document, at, inputs));
    });
    return new Set(bases);
  }

  /** A transaction depends on its own keys and files, on those of the transactions that it reads, and on their inputs. */
  private basisOf(document: NotebookDocument, index: number, given: Inputs): string {
    const known = Object.keys(document.files);
    const links = [...chainOf(document, index), index].map((at) => {
      const spec = document.transactions[at];
      const files = filesNamed(document, at).map((name) =>
        named(name, known, String).map((file) => this.files.keyOf(file)),
      );
      const [title, logos] = [spec.title ?? document.title, this.files.logosKeyOf(spec.layout)];
      return [at, { ...spec, note: undefined }, title, files, logos, rememberedFor(document, at)];
    });
    const inputs = Object.entries(inputsFor(document, index, given)).map(([name, text]) => [nameKey(name), text]);
    return JSON.stringify([links, inputs.sort()]);
  }

  /** Undefined for a transaction of the wrong shape. It rejects with `Superseded` once there is a newer text. */
  of(index: number, given?: Inputs): Promise<Finished> | undefined {
    const document = this.parts.documents.at(index);
    if (!document) return undefined;
    const inputs = inputsFor(document, index, given ?? this.inputsOf(document, index));
    const basis = this.basisOf(document, index, inputs);
    const kept = this.lasting.get(basis);
    if (kept) return Promise.resolve(kept);
    const run = this.started.get(basis) ?? this.run(document, index, inputs, basis);
    this.started.set(basis, run);
    return run;
  }

  /** A transaction's plan, to be run now: that of its last run, unless it is wanted `afresh`. */
  async prepare(name: string, afresh: boolean): Promise<Prepared | undefined> {
    const index = this.parts.documents.findIndex((each, at) => each?.transactions[at].name === name);
    const document = index < 0 ? undefined : this.parts.documents[index];
    if (!document) return undefined;
    const inputs = inputsFor(document, index, this.inputsOf(document, index));
    const settings = { environment: environmentAt(wallClock(new Date()), this.files), inputs };
    const plan = afresh ? undefined : (await this.of(index))?.report?.plan;
    if (plan) return { plan, diagnostics: [], settings };
    const earlier = async (at: number): Promise<Earlier> =>
      (await this.of(at, inputs))?.handed() ?? this.misshapen(document, at);
    return { ...(await planReader(document, index, this.files, earlier, inputs)), settings };
  }

  /** A transaction on dummy data, if it is being tested. That takes so little time that nothing is kept. */
  test(index: number): Promise<Tested> | undefined {
    const [document, { testing = [], now }] = [this.parts.documents.at(index), this.snapshot];
    if (!document || !testing.includes(document.transactions[index].name)) return undefined;
    const settings = { environment: environmentAt(wallClock(now), this.files), inputs: this.inputsOf(document, index) };
    return testTransaction(document, index, this.files, { ...settings, pause: this.pause });
  }

  private async run(document: NotebookDocument, index: number, inputs: Inputs, basis: string): Promise<Finished> {
    const { files, pause, snapshot } = this;
    const clocks: number[] = [];
    const earlier = async (at: number): Promise<Earlier> => {
      await pause();
      const finished = await this.of(at, inputs);
      if (!finished) return this.misshapen(document, at);
      clocks.push(finished.now);
      return finished.handed();
    };
    // A chain has one clock, so a reader takes that of the records it reads.
    const now = (): number => (clocks.length ? Math.max(...clocks) : wallClock(snapshot.now));
    const finished = await runTransaction(document, index, files, { earlier, now, inputs, pause });
    await pause();
    // What planning says of a fault also depends on the rest of the notebook, and is quickly found again.
    if (finished.planned) this.lasting.set(basis, finished);
    return finished;
  }

  private misshapen(document: NotebookDocument, index: number): Earlier {
    const { name } = document.transactions[index];
    const own = this.parts.diagnostics.filter(({ path = [] }) => path[0] === 'transactions' && path[1] === index);
    const general = error('bad-value', 'One of its files has an error.', { path: ['transactions', index, 'file'] });
    return { diagnostics: handedOn(own.length ? own : [general], ['transactions', index], name) };
  }
}
