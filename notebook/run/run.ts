import { counted, type Diagnostic, error, grouped, whyForbidden } from '../../core/index.ts';
import { FORMATS, type OutputFormat, ZIP } from '../../layouts/index.ts';
import { fileNameFor } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { MOST_PRINTED, printDrawings } from '../report/printing.ts';
import { type MaintenanceSource } from '../maintenance/source.ts';
import { diagnosticsOf, download } from '../team/api.ts';
import { me } from '../team/me.ts';
import { FarReport } from './far-report.ts';
import { formSource } from './form-source.ts';
import { type Order } from './order.ts';

/** Sends an order to the server, and holds what came of it. */
export class Run {
  report?: FarReport;
  /** In place of the report, for a maintenance transaction. */
  form?: MaintenanceSource;
  faults: readonly Diagnostic[] = [];
  /** What the server is at, for the user to read. */
  doing?: string;
  /** The report is not that of the order as it is now. */
  isStale = false;
  private readonly order: Order;
  private readonly changed: () => void;
  private running?: AbortController;

  constructor(order: Order, changed: () => void) {
    this.order = order;
    this.changed = changed;
  }

  get title(): string {
    const { outline, transaction } = this.order;
    const title = outline.title ?? outline.name;
    return (
      transaction?.title ?? (transaction && outline.transactions.length > 1 ? `${title} ${transaction.name}` : title)
    );
  }

  stop(): void {
    this.running?.abort();
    [this.running, this.doing] = [undefined, undefined];
    this.changed();
  }

  /** The order has changed. */
  outdate(): void {
    this.isStale = true;
    this.stop();
  }

  async show(): Promise<void> {
    this.outdate();
    const kind = this.order.transaction?.maintenance;
    this.form = kind ? formSource(this.order, kind) : undefined;
    if (this.form) {
      [this.report, this.faults, this.isStale] = [undefined, [], false];
      return void import('../maintenance/panel.ts');
    }
    const { signal } = (this.running = new AbortController());
    [this.doing, this.faults] = ['Running…', []];
    try {
      const report = await FarReport.from(await this.order.send('screen', { signal }));
      if (signal.aborted) return;
      [this.report, this.isStale, this.doing] = [report, false, 'Fetching the pages…'];
      this.changed();
      await report.ended;
      const message = `Only ${grouped(report.arrived)} of ${counted(report.pages, 'page')} arrived. Run it again.`;
      if (report.arrived < report.pages && this.report === report && !this.isStale)
        this.faults = [error('cut-off', message)];
    } catch (thrown) {
      if (!signal.aborted) [this.report, this.faults] = [undefined, diagnosticsOf(thrown)];
    }
    if (!signal.aborted) this.doing = undefined;
    this.changed();
  }

  /** With `burst`, a zip of the documents. */
  async download(format: OutputFormat, burst = false): Promise<void> {
    const name = `${fileNameFor(this.title)}.${(burst ? ZIP : FORMATS[format]).extension}`;
    toast(`Making ${name}…`);
    try {
      const responding = this.order.send(format, { burst });
      await download(responding, name);
      const warnings = Number((await responding).headers.get('Fanfold-Warnings'));
      toast(`Downloaded ${name}.${warnings ? ` Making it gave ${counted(warnings, 'warning')}.` : ''}`);
    } catch (thrown) {
      this.faults = diagnosticsOf(thrown);
      toast(`Could not make ${name}.`);
      this.changed();
    }
  }

  async print(): Promise<void> {
    if (this.order.transaction?.maintenance) return toast('This is a form, with no report to print.');
    if (!this.report || this.isStale) await this.show();
    const { report } = this;
    if (!report || this.isStale) return;
    if (report.pages > MOST_PRINTED) {
      if (whyForbidden(me()?.profile, 'pdf'))
        throw new Error(`${counted(report.pages, 'page')} are too many for a browser.`);
      await this.download('pdf');
      return toast(`${counted(report.pages, 'page')} are too many for a browser to print. Print the PDF instead.`);
    }
    const drawings = Array.from({ length: report.pages }, (_, index) => report.page(report.id, index));
    await printDrawings(await Promise.all(drawings), report.paper);
  }
}
