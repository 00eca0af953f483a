import { type Catalog } from '../columns/catalog.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { named } from '../language/names.ts';
import { retypingOf } from './compare.ts';
import { type Memory, memoryOf, memoryText } from './memory.ts';
import { Survey, unlessFaulty } from './survey.ts';
import { usesOf } from './uses.ts';

function texts(entries: Iterable<readonly [string, Memory]>): Record<string, string> {
  return Object.fromEntries(Array.from(entries, ([name, memory]) => [name, memoryText(memory)]));
}

/**
 * The new `remembered` of each file whose memory is out of date. An entry that still holds is left as it is, so the
 * notebook does not change with every month's data. So is one that the data contradicts, unless that is `accepted`.
 */
export async function updatedMemories(
  document: NotebookDocument,
  catalog: Catalog,
  accepted = false,
): Promise<Map<string, Record<string, string>>> {
  const survey = new Survey(document, catalog);
  for (const file of Object.keys(document.files)) await unlessFaulty(survey.read(file, []));
  const { uses, complete } = usesOf(document, survey.namesOf);
  const updated = new Map<string, Record<string, string>>();
  for (const [file, { names }] of survey.files) {
    const old = Object.entries(document.files[file].remembered ?? {});
    const own = uses.filter((use) => use.file === file);
    const used = new Set(own.map(({ field }) => field));
    const present = (key: string): string => named(key, names, String).at(0) ?? key;
    const known = new Set(old.map(([key]) => present(key)));
    await survey.read(
      file,
      names.filter((name) => used.has(name) || known.has(name)),
    );

    const next = new Map<string, Memory>();
    for (const [key, memory] of old) {
      const [name, now] = [present(key), survey.field(file, key)];
      const assigned = own.some((use) => use.field === name && use.assigned);
      const declared = survey.declaresFormat(file, name);
      const changed = now && !declared && retypingOf(memory, now, assigned);
      // A name that is half typed must not make the notebook forget.
      if (!used.has(name) && complete && (accepted || !changed)) continue;
      next.set(key, now && (declared || !memory.format || (changed && accepted)) ? memoryOf(now.field) : memory);
    }
    for (const name of used) {
      const now = survey.field(file, name);
      if (now && !known.has(name) && name !== '__proto__') next.set(name, memoryOf(now.field));
    }
    if (JSON.stringify(texts(next)) !== JSON.stringify(texts(old))) updated.set(file, texts(next));
  }
  return updated;
}
