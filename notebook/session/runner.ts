import { type Diagnostic, error, type Path, queryName, withEachDriftOnce } from '../../core/index.ts';
import { hasServer } from '../controls/page-server.ts';
import { engine, supersede } from '../engine/client.ts';
import type { FileOutcome, ReportSummary, Snapshot, TransactionOutcome } from '../engine/outcomes.ts';
import { withKeptData } from '../libraries/kept-data.ts';
import { pageUser, type PageUser } from '../profiles/page-user.ts';
import { loadData } from '../store/data.ts';
import { siteTree } from '../store/site.ts';
import { isTeam, me } from '../team/me.ts';
import { fileChanged, followChanges, heardChanges } from '../user-files/changes.ts';
import { inputValues, transactionNamed } from './chain.ts';
import type { Session } from './session.ts';

export function isWithin(path: Path | undefined, prefix: Path): boolean {
  return path !== undefined && prefix.every((step, i) => String(path[i]) === String(step));
}

/** The engine tells the author of a file which keys to write. Here, a button does that. */
function inPageWords(diagnostic: Diagnostic): Diagnostic {
  const message = diagnostic.message
    .replace(/ To make a new field, add it to the worksheet: .*/, '')
    .replace(/, as in define: N9\.2\./, ' under Def.')
    .replace(/the key table, or its transaction sql\./, 'a table, or its transaction SQL.')
    .replace(/ Put that stage before F in options\.sequence.*/, '')
    .replace(/^There is no field #\..*/, '# stands for a new input.')
    .replace(/under the file's fields/, "in the file's cell");
  return { ...diagnostic, message };
}

/** Runs a session's notebook in the engine's worker after every edit, and holds what came of it. */
export class Runner {
  files = new Map<string, FileOutcome>();
  /** By the transaction's place. */
  outcomes: readonly (TransactionOutcome | undefined)[] = [];
  /** The last good report of each transaction, by name. */
  readonly reports = new Map<string, ReportSummary>();
  /** The transactions whose outcome is for an older text. */
  pending = new Set<number>();
  /** The text that the diagnostics' places refer to, once they all do. */
  checkedText?: string;
  private notebookDiagnostics: readonly Diagnostic[] = [];
  private readonly session: Session;
  private turn = 0;
  private settling = Promise.resolve();
  private fresh = 0;
  private stopped = false;
  private lacksData = false;
  /** The paths that had data at the last run. */
  private stored?: ReadonlySet<string>;
  /** The site is asked for when a notebook opens, and when it is run again. */
  private site = siteTree(true);
  /** So is the user's profile. */
  private asking = pageUser({}, isTeam());
  user: PageUser = {};
  private readonly unfollow: () => void;

  constructor(session: Session) {
    this.session = session;
    this.unfollow = followChanges(() => (void this.refresh(), session.notify()));
    addEventListener('focus', this.lookForChanges);
  }

  get diagnostics(): Diagnostic[] {
    const all = [
      this.notebookDiagnostics,
      ...[...this.files.values(), ...this.outcomes].map((outcome) => outcome?.diagnostics ?? []),
    ].flat();
    // A file reports a declared field that has gone by itself, but the drift report says more.
    const covered = new Set(all.flatMap(({ drift }) => drift?.uses.map(({ path }) => path.join()) ?? []));
    const shown = withEachDriftOnce(all).filter(
      ({ code, path = [] }) => !(code === 'unknown-field' && path[0] === 'files' && covered.has(path.join())),
    );
    return [...new Map(shown.map((each) => [JSON.stringify([each.message, each.path, each.span]), each])).values()].map(
      (each) => inPageWords(withKeptData(this.session.link, each)),
    );
  }

  /** The fields of a file, as far as they are known. */
  namesIn(file: string): string[] {
    return this.files.get(file)?.description?.fields.map(({ name }) => name) ?? [];
  }

  /** Whether this browser has no data for a path. */
  lacks(path: string): boolean {
    return this.stored?.has(path) === false;
  }

  /** The errors and warnings of the transactions that one reads. */
  inheritedBy(index: number): Diagnostic[] {
    return this.outcomes[index]?.inherited?.map((each) => inPageWords(withKeptData(this.session.link, each))) ?? [];
  }

  /** Finds the fields of a transaction that nothing reads yet. Those of files and of the others are always known. */
  async describe(name: string): Promise<void> {
    const transaction = transactionNamed(this.session.draft, name);
    if (!transaction) return;
    await this.settled();
    const outcome = await engine().describeTransaction(name);
    if (outcome) this.learn(transaction.name, outcome);
  }

  private learn(name: string, outcome: FileOutcome): void {
    if (this.files.get(name)?.key !== outcome.key) this.files = new Map([...this.files, [name, outcome]]);
  }

  diagnosticsAt(...prefixes: readonly Path[]): Diagnostic[] {
    return this.diagnostics.filter(({ path }) => prefixes.some((prefix) => isWithin(path, prefix)));
  }

  /** `again` also runs the transactions that have not changed, with a new clock. */
  refresh(again = false): Promise<void> {
    // The engine holds one notebook, and that is another by now.
    if (this.stopped) return this.settled();
    const turn = ++this.turn;
    if (again) [this.fresh, this.site] = [this.fresh + 1, siteTree(true)];
    if (again) this.asking = pageUser(this.user, isTeam());
    this.pending = new Set(this.session.draft.transactions.keys());
    this.settling = this.run(turn).catch((thrown: Error) => {
      if (turn !== this.turn) return;
      this.notebookDiagnostics = [error('engine', `The engine stopped. ${thrown.message}`)];
      this.outcomes = [];
      this.pending.clear();
      this.checkedText = this.session.content.text;
      this.session.notify();
    });
    return this.settled();
  }

  /** Resolves once the outcomes are those of the latest edit. */
  async settled(): Promise<void> {
    for (let awaited; awaited !== this.settling;) await (awaited = this.settling);
  }

  /** Runs again if the store lacked data that the notebook refers to. */
  lookForData(): void {
    if (this.lacksData) void this.refresh();
  }

  /** Nobody tells this page of what other users and jobs change, so it looks when its user comes back. */
  private readonly lookForChanges = (): void => {
    if (!hasServer() || !this.session.draft.files.some(({ keys }) => keys.userFile)) return;
    engine()
      .outdatedUserFiles()
      .then((names) => names.forEach((userFile) => fileChanged({ userFile })))
      .catch(() => undefined);
  };

  stop(): void {
    this.stopped = true;
    this.unfollow();
    removeEventListener('focus', this.lookForChanges);
    this.turn++;
  }

  private async snapshot(): Promise<Snapshot> {
    const { content, draft, id } = this.session;
    const entries = Object.entries(content.data).map(async ([path, dataId]) => {
      const blob = await loadData(dataId).catch(() => undefined);
      return blob ? [[path, { id: dataId, blob }] as const] : [];
    });
    const data = new Map((await Promise.all(entries)).flat());
    this.lacksData = data.size < entries.length;
    this.stored = new Set(data.keys());
    const asked = await this.asking;
    // Someone may have signed in since.
    this.user = me() ? await pageUser(asked) : asked;
    const user = { ...this.user, identity: { ...this.user.identity, library: this.session.link?.origin.library } };
    return {
      // Nothing that was run as one user, or under one profile, is kept for another.
      notebook: `${id} ${this.fresh} ${JSON.stringify(user)}`,
      user,
      heard: heardChanges(),
      text: content.text,
      data,
      inputs: Object.fromEntries(draft.transactions.map((each) => [each.name, inputValues(this.session, each)])),
      changes: Object.fromEntries(draft.transactions.map(({ name }) => [name, this.session.changes.held(name)])),
      testing: this.session.testing.transactions,
      site: await this.site,
      now: new Date(),
      hasServer: hasServer(),
    };
  }

  private async run(turn: number): Promise<void> {
    const { session } = this;
    const { draft, active } = session;
    const snapshot = await this.snapshot();
    if (turn !== this.turn) return;
    const opened = await supersede(snapshot);
    if (turn !== this.turn) return;
    this.notebookDiagnostics = opened.diagnostics;

    // The last good result of a query or a transaction stands while its text is being changed.
    const queries = draft.transactions.map(({ name }) => queryName(name));
    const files = new Map([...this.files].filter(([name]) => queries.includes(name) || transactionNamed(draft, name)));
    for (const name of opened.files) {
      const outcome = await engine().describe(name, this.files.get(name)?.key);
      if (turn !== this.turn) return;
      files.set(name, outcome ?? (this.files.get(name) as FileOutcome));
      if (!outcome) continue;
      this.files = new Map([...this.files, ...files]);
      session.notify();
    }
    if (opened.readable && [...this.files.keys()].some((name) => !files.has(name))) this.files = files;

    // Text that is being typed in the source must stay as it is.
    if (session.wantsMemory && !session.inSource) {
      const memories = await engine().memories();
      if (turn !== this.turn || session.remember(memories)) return;
    }

    this.outcomes = draft.transactions.map((_, index) => (opened.readable ? this.outcomes[index] : undefined));
    const order = opened.readable ? [...this.pending].sort((a, b) => Number(b === active) - Number(a === active)) : [];
    for (const index of order) {
      const outcome = await engine().run(index);
      if (turn !== this.turn || !outcome) return;
      this.outcomes = this.outcomes.with(index, outcome);
      if (outcome.query) this.learn(queries[index], outcome.query);
      for (const [name, read] of outcome.read ?? []) this.learn(name, read);
      session.changes.found(outcome.placings);
      const { name } = draft.transactions[index];
      if (outcome.report) this.reports.set(name, outcome.report);
      // A real report is no stale form of a test, nor the other way round.
      else if (Boolean(this.reports.get(name)?.dummy) !== snapshot.testing?.includes(name)) this.reports.delete(name);
      this.pending.delete(index);
      if (this.pending.size) session.notify();
    }
    this.pending.clear();
    this.checkedText = snapshot.text;
    session.notify();
  }
}
