// Status reports: whether saved notebooks still fit their data.
import { type Diagnostic, FanfoldError, isError } from '../../core/index.ts';
import { Problem } from '../http/problem.ts';
import { type Caller } from '../rights/caller.ts';
import { Refused } from '../rights/refused.ts';
import { SAMPLES } from '../rights/rights.ts';
import { accessOf } from '../runs/access.ts';
import { runContext } from '../runs/context.ts';
import { fileNameOf, openContent } from './content.ts';
import { type Memories } from './errands/inspect.ts';
import { shownDiagnostics } from './guards.ts';
import { listNotebooks, summaryIn } from './listing.ts';
import { type Address, type Status, STATUSES } from './shapes.ts';
import { dataOf } from './version-rows.ts';
import { outputOf, type Workshop } from './workshop.ts';

function verdictOn(diagnostics: readonly Diagnostic[]): Status['status'] {
  const found = diagnostics.map((each) => (isError(each) ? 'stops' : (each.drift?.impact ?? each.code)));
  return STATUSES.find((status) => found.includes(status)) ?? 'ok';
}

/** A check that passes a limit is a finding about that notebook, and must not end a report on all. */
function finding(thrown: unknown): { diagnostics: readonly Diagnostic[] } {
  if (thrown instanceof FanfoldError || (thrown instanceof Problem && thrown.status === 422)) return thrown;
  throw thrown;
}

/** Checks the last saved version against its data as that is now. */
export async function notebookStatus(caller: Caller, workshop: Workshop, address: Address): Promise<Status> {
  const { content, stored } = await openContent(caller, address, 'saved');
  const about = { library: content.library, name: content.name, owner: content.owner, version: Number(content.shown) };
  // A sample's data ships with it.
  if (!stored) return { ...about, status: 'ok', diagnostics: [] };
  const { library, notebook, version } = stored;
  const inspecting = {
    name: fileNameOf(content),
    text: content.text,
    data: dataOf(content.data),
    reachesData: version.reaches_data === 1,
    context: await runContext(caller, workshop.installation),
    then: { memories: JSON.parse(version.memories) as Memories, needs: summaryIn(version).needs },
  };
  const { diagnostics } = await outputOf(workshop, 'inspect', inspecting, { access: accessOf(caller) }).catch(finding);
  return {
    ...about,
    status: verdictOn(diagnostics),
    diagnostics: shownDiagnostics(caller, library, notebook, diagnostics, content.text),
  };
}

/** The status of every saved notebook, or of a library's. One is checked at a time, so that reports keep their workers. */
export async function driftReport(caller: Caller, workshop: Workshop, library?: string): Promise<Status[]> {
  caller.rights.needAdministrator();
  const report: Status[] = [];
  for (const notebook of await listNotebooks(caller, library)) {
    if (notebook.version === null || notebook.library === SAMPLES.name) continue;
    try {
      report.push(await notebookStatus(caller, workshop, notebook));
    } catch (thrown) {
      // It may have been deleted since it was listed.
      if (!(thrown instanceof Refused && thrown.reason === 'unknown')) throw thrown;
    }
  }
  return report;
}
