// Writing a report's records to its destination, in two steps: what is shown is what is then written.
import {
  deliver,
  type Delivery,
  type Diagnostic,
  FanfoldError,
  fault,
  formatName,
  type Receipt,
  sequence,
  take,
  type WriteUserFile,
} from '../../core/index.ts';
import type { UserFileInfo } from '../../datasets/index.ts';
import { type Home, plainName } from '../user-files/shapes.ts';
import { gridTexts } from './grid-texts.ts';
import { FILES_AT, infoAt, locate } from './homes.ts';
import { type Report } from './transactions.ts';
import { problemsIn } from './user-file-uploads.ts';

export interface Writing {
  readonly id: string;
  readonly file: string;
  readonly home: Home;
  readonly mode: 'append' | 'replace';
  readonly fields: readonly { readonly name: string; readonly format: string }[];
  readonly count: number;
  /** The file as it is, if there is one. */
  readonly before?: UserFileInfo;
  /** Why it cannot be written. */
  readonly refusal?: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export interface Writings {
  /** `id` is also the write's idempotency key. A file that does not exist yet goes to `usual`. */
  prepareWriting(report: string, id: string, homes: readonly Home[], usual: Home): Promise<Writing>;
  writingRows(id: string, first: number, count: number): string[][];
  write(id: string): Promise<Receipt>;
}

/** Without a key, it is a dry run. */
async function send(
  { plan, result }: Report,
  write: WriteUserFile,
  idempotencyKey?: string,
): Promise<Receipt | undefined> {
  const redirected = {
    ...plan,
    destination: plan.destination && { ...plan.destination, userFile: plainName(plan.destination.userFile), write },
  };
  const delivered = await deliver(redirected, result, { dryRun: !idempotencyKey, idempotencyKey });
  if (delivered.outcome === 'problems') throw problemsIn(delivered.problems, delivered.problemCount);
  return delivered.outcome === 'done' ? delivered.receipt : undefined;
}

export function writingsOf(reportOf: (id: string) => Report): Writings {
  let latest: { writing: Writing; report: Report; delivery?: Delivery; isTried?: boolean } | undefined;
  const held = (id: string): NonNullable<typeof latest> => {
    if (latest?.writing.id === id) return latest;
    throw fault('stale-revision', 'The engine has started afresh since this was shown. Look at it again.');
  };
  return {
    async prepareWriting(reportId, id, homes, usual) {
      const report = reportOf(reportId);
      if (!report.plan.destination) throw fault('no-destination', 'Name the user file of the destination first.');
      const { userFile, mode = 'append' } = report.plan.destination;
      const file = plainName(userFile);
      const found = await locate(file, homes.includes('server'));
      const home = found?.home ?? (file.includes('/') ? 'server' : usual);
      let delivery: Delivery | undefined;
      let refusal: Writing['refusal'];
      try {
        await send(report, (...asked) => ((delivery = asked[2]), FILES_AT[home].write(...asked)));
      } catch (thrown) {
        if (!(thrown instanceof FanfoldError)) throw thrown;
        refusal = thrown.diagnostics;
      }
      const fields = delivery?.layout.map(({ name, format }) => ({ name, format: formatName(format) })) ?? [];
      const { warnings } = report.result;
      const writing = {
        id,
        file,
        home,
        mode,
        fields,
        count: delivery?.length ?? 0,
        before: found?.info,
        refusal,
        warnings,
      };
      latest = { writing, report, delivery };
      return writing;
    },

    writingRows(id, first, count) {
      const { layout = [], vectors = [] } = held(id).delivery ?? {};
      const rows = sequence(count).map((i) => first + i);
      const columns = layout.map(({ format }, i) => ({ format, vector: take(vectors[i], rows) }));
      return gridTexts(columns, count).map((row, i) => [String(first + i + 1), ...row]);
    },

    async write(id) {
      const own = held(id);
      const { file, home, mode, before } = own.writing;
      // After a try whose answer was lost, the change may be this very write, which its key then finds.
      if (mode === 'replace' && !own.isTried && (await infoAt(home, file))?.revision !== before?.revision)
        throw fault('stale-revision', `${file} has changed since this was shown, so nothing was written. Look again.`);
      own.isTried = true;
      return (await send(own.report, FILES_AT[home].write, id)) as Receipt;
    },
  };
}
