import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { version } from '../files/installation.ts';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];
const SECONDS = [0.01, 0.05, 0.25, 1, 5, 30, 300];

export interface Readings {
  /** Of the online pool, which a worker lacks. */
  readonly load?: () => { readonly running: number; readonly waiting: number };
  readonly writes?: { readonly count: number; readonly seconds: number };
  readonly isStoreUp: () => Promise<boolean>;
  /** Of the whole store, and how long the oldest that is due has waited. */
  readonly jobs?: () => Promise<{ readonly queued: number; readonly running: number; readonly seconds: number }>;
}

/** What Prometheus scrapes. No label takes a value from a request, so their number has a bound. */
export class Metrics {
  readonly registry = new Registry();
  private readonly requests: Counter<'method' | 'route' | 'status'>;
  private readonly seconds: Histogram<'route'>;
  readonly errors: Counter<'source'>;
  readonly runs: Counter<'mode' | 'format' | 'outcome'>;
  readonly serviceAnswers: Counter<'mode' | 'outcome'>;
  readonly open: Gauge;
  readonly jobs: Counter<'outcome'>;
  readonly deliveries: Counter<'kind' | 'outcome'>;
  readonly scheduleRuns: Counter<'outcome'>;
  readonly jobWaits: Histogram;
  readonly jobSeconds: Histogram;

  constructor({ load, isStoreUp, jobs, writes }: Readings) {
    const registers = [this.registry];
    const gauge = (name: string, help: string, read: () => number | Promise<number>): Gauge =>
      new Gauge({
        name: `fanfold_${name}`,
        help,
        registers,
        async collect() {
          this.set(await read());
        },
      });
    this.requests = new Counter({
      name: 'fanfold_http_requests_total',
      help: 'Requests that have ended.',
      labelNames: ['method', 'route', 'status'],
      registers,
    });
    this.seconds = new Histogram({
      name: 'fanfold_http_request_duration_seconds',
      help: 'From a request to the last byte of its answer.',
      labelNames: ['route'],
      buckets: SECONDS,
      registers,
    });
    this.errors = new Counter({
      name: 'fanfold_errors_total',
      help: 'Entries for the error log.',
      labelNames: ['source'],
      registers,
    });
    this.runs = new Counter({
      name: 'fanfold_runs_total',
      help: 'Runs, by how they stood at their first byte.',
      labelNames: ['mode', 'format', 'outcome'],
      registers,
    });
    this.serviceAnswers = new Counter({
      name: 'fanfold_service_answers_total',
      help: 'Answers of data services, each page among them.',
      labelNames: ['mode', 'outcome'],
      registers,
    });
    this.open = new Gauge({ name: 'fanfold_http_requests_open', help: 'Requests under way.', registers });
    if (load) {
      gauge('runs_running', 'Tasks that have a worker.', () => load().running);
      gauge('runs_waiting', 'Tasks that wait for a worker.', () => load().waiting);
    }
    this.deliveries = new Counter({
      name: 'fanfold_deliveries_total',
      help: 'Tries at taking one document to one recipient.',
      labelNames: ['kind', 'outcome'],
      registers,
    });
    this.jobs = new Counter({
      name: 'fanfold_job_attempts_total',
      help: 'Attempts at jobs that have ended.',
      labelNames: ['outcome'],
      registers,
    });
    this.scheduleRuns = new Counter({
      name: 'fanfold_schedule_runs_total',
      help: 'Past runs of schedules that this process has recorded at their times.',
      labelNames: ['outcome'],
      registers,
    });
    const times = (name: string, help: string): Histogram =>
      new Histogram({ name: `fanfold_${name}`, help, buckets: [...SECONDS, 3600], registers });
    this.jobWaits = times('job_wait_seconds', 'From when a job is due to the start of its attempt.');
    this.jobSeconds = times('job_duration_seconds', 'Of an attempt, with its deliveries.');
    if (jobs) {
      gauge('jobs_queued', "The store's jobs that wait.", async () => (await jobs()).queued);
      gauge('jobs_running', "The store's jobs that run.", async () => (await jobs()).running);
      gauge('jobs_oldest_seconds', 'How long the first job in line has been due.', async () => (await jobs()).seconds);
    }
    const total = (name: string, help: string, read: () => number): Counter =>
      new Counter({
        name: `fanfold_${name}_total`,
        help,
        registers,
        collect() {
          this.reset();
          this.inc(read());
        },
      });
    if (writes) {
      total('store_writes', "Turns that this process has had at the store's write lock.", () => writes.count);
      total('store_write_seconds', 'How long it has held that lock.', () => writes.seconds);
    }
    gauge('store_up', '1 if the store answers.', async () => Number(await isStoreUp()));
    new Gauge({ name: 'fanfold_build_info', help: 'The release.', labelNames: ['version'], registers }).set(
      { version: version() },
      1,
    );
    collectDefaultMetrics({ register: this.registry });
  }

  /** `route` is a pattern of the API, never a path that was asked for. */
  request(method: string, route: string, status: number, seconds: number): void {
    this.requests.inc({ method: METHODS.includes(method) ? method : 'other', route, status });
    this.seconds.observe({ route }, seconds);
  }
}
