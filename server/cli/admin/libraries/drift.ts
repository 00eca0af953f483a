import { type Command } from 'commander';
import { subjectOf } from '../../../libraries/content.ts';
import { type Status } from '../../../libraries/shapes.ts';
import { driftReport } from '../../../libraries/status.ts';
import { printDiagnostics } from '../../terminal.ts';
import { listFormat, type ListFlags, printList } from '../listing.ts';
import { withCaller } from '../with-caller.ts';
import { checking, localWorkshop, type WorkshopFlags } from './arguments.ts';

async function drift(
  library: string | undefined,
  flags: ListFlags & WorkshopFlags & { strict?: boolean },
  command: Command,
): Promise<void> {
  const workshop = await localWorkshop(flags);
  const report = await withCaller(command, (caller) => driftReport(caller, workshop, library));
  for (const { library: folder, name, status, diagnostics } of flags.format === 'json' ? [] : report) {
    const placed = diagnostics.map((each) => ({ ...each, file: `${folder}/${each.file ?? name}` }));
    if (status !== 'ok') printDiagnostics(placed);
  }
  await printList(
    report,
    {
      Notebook: subjectOf,
      Version: (each) => each.version,
      Owner: (each) => each.owner,
      Status: (each) => each.status,
    },
    flags,
  );
  const fails = ({ status }: Status): boolean =>
    status === 'stops' || (status === 'may-change-results' && !!flags.strict);
  if (report.some(fails)) process.exitCode = 1;
}

export function addDriftCommand(admin: Command): void {
  checking(admin.command('drift [library]'))
    .description('check every saved notebook against its data as that is now; status 1 if one would stop')
    .option('--strict', 'status 1 also if results may change')
    .addOption(listFormat())
    .action(drift);
}
