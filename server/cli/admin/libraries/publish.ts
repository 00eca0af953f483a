import { dirname } from 'node:path';
import { type Command } from 'commander';
import { counted, parseNotebook } from '../../../../core/index.ts';
import { isBundle } from '../../../../datasets/index.ts';
import { notebookText, pathsFrom, readLocal } from '../../../files/read-file.ts';
import { findNotebook } from '../../../libraries/commit.ts';
import { etagOf } from '../../../libraries/conditions.ts';
import { subjectOf } from '../../../libraries/content.ts';
import { designPaths, namedPaths } from '../../../libraries/named-paths.ts';
import { saveNotebook, type Sent } from '../../../libraries/save.ts';
import { type Address } from '../../../libraries/shapes.ts';
import { findVersion } from '../../../libraries/version-rows.ts';
import { refused } from '../../../rights/refused.ts';
import { printDiagnostics } from '../../terminal.ts';
import { say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';
import { localWorkshop, type WorkshopFlags } from './arguments.ts';

export interface PublishFlags extends WorkshopFlags {
  readonly withoutData?: boolean;
  readonly replace?: boolean;
  readonly discardDraft?: boolean;
  readonly draft?: boolean;
  readonly comment?: string;
  readonly executeOnly?: boolean;
}

/** A bundle as it is, or a notebook file with the files that it names, as a client would send them. */
async function sentFrom(path: string, withoutData = false): Promise<Sent> {
  const file = await readLocal(path);
  const form = new FormData();
  const add = (part: string, bytes: Uint8Array): void => form.set(part, new Blob([bytes as Uint8Array<ArrayBuffer>]));
  add('notebook', file.bytes);
  const document = isBundle(file) ? undefined : parseNotebook(notebookText(file), path).notebook?.document;
  for (const each of new Set(document && (withoutData ? designPaths : namedPaths)(document)))
    add(`data.${encodeURIComponent(each)}`, (await pathsFrom(dirname(path))(each)).bytes);
  const request = new Response(form);
  return { contentType: request.headers.get('Content-Type') ?? '', body: new Uint8Array(await request.arrayBuffer()) };
}

export async function publish(path: string, to: Address, flags: PublishFlags, command: Command): Promise<void> {
  const { withoutData, comment, executeOnly, draft: isDraft = false } = flags;
  const [sent, workshop] = [await sentFrom(path, withoutData), await localWorkshop(flags)];
  const saved = await withCaller(command, async (caller) => {
    const old = await findNotebook(caller.store, await caller.rights.library(to.library, 'write'), to.name);
    if (old && !flags.replace)
      throw refused(
        'conflict',
        'name-taken',
        `There is a notebook ${subjectOf(old)} already. Add --replace for a new version of it.`,
      );
    const draft = old && (await findVersion(caller.store, old.id, 'draft'));
    if (draft && draft.saved_by !== caller.actor.name && !flags.discardDraft)
      throw refused(
        'conflict',
        'has-draft',
        `${old.name} has a draft by ${draft.saved_by}. Add --discard-draft to replace that too.`,
      );
    const condition = old ? [etagOf(old)] : 'new';
    return saveNotebook(caller, workshop, to, sent, { condition, isDraft, withoutData, comment, executeOnly });
  });
  printDiagnostics(saved.diagnostics);
  const data = saved.data.length ? `with ${counted(saved.data.length, 'file')}` : 'without data';
  await say(`${isDraft ? 'Kept a draft' : `Saved version ${saved.version}`} of ${subjectOf(saved)}, ${data}.`);
}
