import {
  type Diagnostic,
  generateProgram,
  locate,
  logosIn,
  type Program,
  queryName,
  refuseForbidden,
  transactionRead,
  updatedMemories,
  whyForbidden,
} from '../../core/index.ts';
import { packBundle, unpackBundle } from '../../datasets/index.ts';
import { type Drawing, drawingOf, type OutputFormat, pageHolds, render, type TotalPlace } from '../../layouts/index.ts';
import { entryOf, mapping } from '../document/draft.ts';
import * as bursts from './bursts.ts';
import { changeRows, changeTable, editedOutcome, findCell, withChanges } from './changes.ts';
import { writingsOf } from './destinations.ts';
import { maintainingOf } from './maintaining.ts';
import { explain, explainedRows } from './explain.ts';
import { Files } from './files.ts';
import { loadFont } from './fonts.ts';
import { type Matching, matchOf, suggestKeys } from './keys.ts';
import type {
  ChangeTable,
  Explanation,
  FileOutcome,
  KeyPair,
  Opened,
  Snapshot,
  TransactionOutcome,
  ValueCounts,
  ValueQuery,
} from './outcomes.ts';
import { outlineFor } from './outlines.ts';
import { type Parts, partsOf } from './parts.ts';
import { describeResult } from './queries.ts';
import { Runs } from './runs.ts';
import { type Report } from './transactions.ts';
import { Turns, unlessSuperseded } from './turns.ts';
import { doTask, type Tasks } from './user-file-tasks.ts';
import { valuesOf } from './values.ts';

/** All that the page asks of the engine. It runs in a worker, since the engine generates code and takes time. */
export class Service {
  private readonly files = new Files();
  private readonly texts = new Turns();
  private readonly searches = new Turns();
  private readonly writings = writingsOf((id) => this.realReport(id));
  private snapshot?: Snapshot;
  private parts: Parts = partsOf('');
  private runs?: Runs;
  /** By transaction name: its last two good reports. */
  private readonly reports = new Map<string, readonly Report[]>();

  /** By the unedited report: what its latest data changes made of it. */
  private readonly edited = new WeakMap<Report, { key: string } & ReturnType<typeof withChanges>>();

  private placed(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return diagnostics.slice(0, 100).map((each) => locate(this.parts.source, each));
  }

  open(snapshot: Snapshot): Opened {
    this.texts.next();
    if (snapshot.notebook.split(' ')[0] !== this.snapshot?.notebook.split(' ')[0]) this.reports.clear();
    const { source, files, diagnostics, documents } = (this.parts = partsOf((this.snapshot = snapshot).text));
    this.files.page = snapshot;
    this.files.useSite(snapshot.site);
    if (source.yaml) this.files.use(files, snapshot.data);
    this.runs = new Runs(this.parts, snapshot, this.files, this.texts.pauser(), this.runs);
    if (!diagnostics.length) {
      const names = new Set(documents[0]?.transactions.map(({ name }) => name));
      for (const name of this.reports.keys()) if (!names.has(name)) this.reports.delete(name);
      const results = new Set([...names].flatMap((name) => [name, queryName(name)]));
      for (const name of this.files.results.keys()) if (!results.has(name)) this.files.results.delete(name);
    }
    return { readable: Boolean(source.yaml), files: Object.keys(files), diagnostics: this.placed(diagnostics) };
  }

  /** Undefined if the file is still as it was under `knownKey`. */
  async describe(name: string, knownKey?: string): Promise<FileOutcome | undefined> {
    if (this.files.keyOf(name) === knownKey) return undefined;
    const outcome = await this.files.describe(name);
    return { ...outcome, diagnostics: this.placed(outcome.diagnostics) };
  }

  /** A transaction's result as a file, for one that is about to read it. Undefined if it has no fields to give. */
  async describeTransaction(name: string): Promise<FileOutcome | undefined> {
    const document = this.parts.documents.find(Boolean);
    const index = document && transactionRead(document, name);
    if (!document || index === undefined) return undefined;
    const file = (await (await unlessSuperseded(this.runs?.of(index)))?.handed())?.file;
    return file && describeResult(this.files, document.transactions[index].name, file);
  }

  /** Undefined if a newer notebook came meanwhile. A transaction that an edit did not touch is not run again. */
  async run(index: number): Promise<TransactionOutcome | undefined> {
    const running = this.runs?.of(index);
    if (!running) return { diagnostics: [] };
    const finished = await unlessSuperseded(running);
    if (!finished) return undefined;
    const testing = this.runs?.test(index);
    const tested = await unlessSuperseded(testing);
    if (testing && !tested) return undefined;
    const { report, placings } =
      finished.report && !tested ? this.withChanges(finished.report) : { report: tested?.report, placings: undefined };
    const outcome = report?.unedited
      ? editedOutcome(finished.outcome, report)
      : { ...finished.outcome, ...tested?.outcome };
    const kept = this.reports.get(report?.result.transaction ?? '') ?? [];
    if (report && report !== kept[0]) this.reports.set(report.result.transaction, [report, ...kept.slice(0, 1)]);
    return {
      ...outcome,
      diagnostics: this.placed(outcome.diagnostics),
      placings,
      inherited: this.placed(outcome.inherited ?? []),
    };
  }

  private withChanges(unedited: Report): ReturnType<typeof withChanges> {
    const held = entryOf(this.snapshot?.changes, unedited.result.transaction) ?? [];
    const [key, known] = [held.map(({ id }) => id).join(), this.edited.get(unedited)];
    const edited = known?.key === key ? known : { key, ...withChanges(unedited, held) };
    this.edited.set(unedited, edited);
    return edited;
  }

  outline(index: number): ReturnType<typeof outlineFor> {
    const { snapshot, files, texts } = this;
    return outlineFor(
      this.parts,
      index,
      this.runs,
      (parts) => snapshot && new Runs(parts, snapshot, files, texts.pauser()),
    );
  }

  changeTable(id: string): ChangeTable {
    return changeTable(this.allowed(id, 'dataChange'));
  }

  changeRows(id: string, first: number, count: number): string[][] {
    return changeRows(this.report(id), first, count);
  }

  findCell(id: string, text: string, start: number): ReturnType<typeof findCell> {
    return findCell(this.report(id), text, start);
  }

  /** What each file should remember, where that is not what it does. Nothing while the notebook has a wrong shape. */
  async memories(): Promise<Map<string, Record<string, string>>> {
    const { diagnostics, documents, files } = this.parts;
    const document = documents.at(0) ?? { fanfold: 1, files, transactions: [] };
    return diagnostics.length ? new Map() : updatedMemories(document, this.files);
  }

  private report(id: string): Report {
    const report = [...this.reports.values()]
      .flat()
      .flatMap((each) => [each, each.unedited ?? each])
      .find((each) => each.id === id);
    if (!report) throw new Error('That report is no longer held. Mend the errors, and it runs again.');
    return report;
  }

  private allowed(id: string, what: 'screen' | 'dataChange'): Report {
    const report = this.report(id);
    refuseForbidden(report.result, what);
    return report;
  }

  /** What leaves the notebook must not be taken for real. */
  private realReport(id: string): Report {
    const report = this.report(id);
    if (report.dummy) throw new Error('This is a test on dummy data. End the test first.');
    return report;
  }

  page(id: string, index: number): Drawing {
    const { pages } = this.allowed(id, 'screen');
    return drawingOf(pages.draw(index), pages.layout.paper, pages.layout.look);
  }

  /** The next page, from `start` on and round the end, that holds a text: -1 if none does, undefined if overtaken. */
  async find(id: string, text: string, start: number, step: 1 | -1): Promise<number | undefined> {
    this.searches.next();
    const [{ pages }, pause] = [this.report(id), this.searches.pauser()];
    for (let tried = 0; tried < pages.count; tried++) {
      const index = (((start + step * tried) % pages.count) + pages.count) % pages.count;
      if (pageHolds(pages.draw(index), text)) return index;
      if (
        tried % 200 === 199 &&
        (await pause().then(
          () => false,
          () => true,
        ))
      )
        return undefined;
    }
    return -1;
  }

  async download(
    id: string,
    format: OutputFormat,
    formatted = false,
  ): Promise<{ blob: Blob; warnings: readonly Diagnostic[] }> {
    const { body, mediaType, warnings } = await render(this.realReport(id).result, { format, formatted, loadFont });
    return { blob: await new Response(body, { headers: { 'Content-Type': mediaType } }).blob(), warnings };
  }

  listDocuments(id: string, sought: string, first: number, count: number): bursts.DocumentList {
    const list = bursts.listDocuments(this.allowed(id, 'screen').result, sought, first, count);
    return { ...list, diagnostics: this.placed(list.diagnostics) };
  }

  showDocument(id: string, number: number): bursts.ShownDocument {
    return bursts.showDocument(this.allowed(id, 'screen').result, number);
  }

  documentPage(id: string, number: number, index: number): Drawing {
    return bursts.documentPage(this.allowed(id, 'screen').result, number, index);
  }

  findInDocument(id: string, number: number, text: string, start: number, step: 1 | -1): number {
    return bursts.findInDocument(this.report(id).result, number, text, start, step);
  }

  documentPdf(id: string, number: number): Promise<bursts.Download> {
    return bursts.documentPdf(this.realReport(id).result, number);
  }

  burstArchive(id: string, format: OutputFormat): Promise<bursts.Download> {
    return bursts.burstArchive(this.realReport(id).result, format);
  }

  program(index: number): Promise<Program> {
    const document = this.parts.documents.at(index);
    if (!document) throw new Error('The transaction has an error. Mend it first.');
    return generateProgram(document, index, this.files);
  }

  explain(id: string, place: TotalPlace): Promise<Explanation> {
    return explain(this.allowed(id, 'screen'), this.files, place);
  }

  explainedRows(id: string, place: TotalPlace, first: number, count: number): Promise<string[][]> {
    return explainedRows(this.report(id), this.files, place, first, count);
  }

  /** Each row starts with its record's number. */
  fileRows(file: string, first: number, count: number): Promise<string[][]> {
    return this.files.rows(file, first, count);
  }

  userFileTask(name: keyof Tasks, values: readonly unknown[]): ReturnType<typeof doTask> {
    return doTask({ ...this.writings, ...maintainingOf(() => this.runs) }, name, values);
  }

  outdatedUserFiles(): Promise<string[]> {
    return this.files.userFiles.outdated();
  }

  async values(file: string, field: string, query: ValueQuery): Promise<ValueCounts | { refusal: string }> {
    const refusal = whyForbidden(this.files.profile, 'valuesLists', await this.files.levelsOf(file));
    if (refusal) return { refusal };
    return valuesOf((await this.files.columns(file, [field]))[0], query);
  }

  async suggestKeys(sources: readonly string[], target: string): Promise<KeyPair[]> {
    const columns = async (file: string): Promise<Parameters<typeof suggestKeys>[0]> =>
      (await this.files.columns(file)).map((column) => ({ ...column, file }));
    return suggestKeys((await Promise.all(sources.map(columns))).flat(), await columns(target));
  }

  async match(file: string, from: string, target: string, to: string, how?: Matching): Promise<KeyPair> {
    const [[left], [right]] = [await this.files.columns(file, [from]), await this.files.columns(target, [to])];
    return matchOf({ ...left, file }, { ...right, file: target }, how);
  }

  async pack(name: string, text: string, data: ReadonlyMap<string, Blob>): Promise<Blob> {
    const entries = [...data].map(async ([path, blob]) => [path, new Uint8Array(await blob.arrayBuffer())] as const);
    return new Blob([packBundle(name, text, new Map(await Promise.all(entries)))], { type: 'application/zip' });
  }

  async unpack(bundle: Blob, name: string): Promise<{ notebook: Blob; data: Map<string, Blob> }> {
    const { notebook, readPath, paths, entryOf } = unpackBundle({
      name,
      bytes: new Uint8Array(await bundle.arrayBuffer()),
    });
    const blobOf = ({ bytes }: { bytes: Uint8Array }): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);
    // Data goes by the notebook's own spelling of its path, such as ./orders.csv.
    const { files, source } = partsOf(await blobOf(notebook).text());
    const spelled = [
      ...Object.values(files).flatMap(({ path, copybook, ddm }) => [path, copybook, ddm].flatMap((each) => each ?? [])),
      ...logosIn(mapping(source.yaml?.tree).transactions).map(({ logo }) => logo),
    ];
    const [data, taken] = [new Map<string, Blob>(), new Set<string>()];
    for (const path of new Set([...spelled, ...paths])) {
      const entry = entryOf(path);
      if (entry === undefined || (taken.has(entry) && !spelled.includes(path))) continue;
      taken.add(entry);
      data.set(path, blobOf(await readPath(path)));
    }
    return { notebook: blobOf(notebook), data };
  }
}
