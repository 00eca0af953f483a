import { filesNamed } from '../chains/reads.ts';
import { type Diagnostic, error, type Path } from '../diagnostics/diagnostic.ts';
import { type NotebookDocument } from '../document/schema.ts';
import { KEY_OF } from '../document/source.ts';
import { named } from '../language/names.ts';
import { parseCalculation, parseLogic } from '../language/parse-editors.ts';
import { hasQuery } from '../planning/query.ts';
import { typeOf } from '../planning/report-type.ts';
import { FORBIDDEN } from './allowance.ts';
import { type Destination, type Mode } from './names.ts';
import { type Allowance, whyForbidden } from './profile.ts';

/** Each mode that a transaction uses, and where. */
function modesUsed(document: NotebookDocument, index: number): (readonly [Mode | Destination, Path])[] {
  const spec = document.transactions[index];
  const at = (...keys: Path): Path => ['transactions', index, ...keys];
  const type = typeOf(spec);
  const hyperdescriptors = filesNamed(document, index)
    .flatMap((file) => named(file, Object.keys(document.files), String))
    .flatMap((file) =>
      (document.files[file].descriptors ?? []).flatMap(({ exit }, i) =>
        exit ? [['exits', ['files', file, 'descriptors', i, 'exit']] as const] : [],
      ),
    );
  const uses: (readonly [Mode | Destination, Path] | false)[] = [
    spec.maintenance !== undefined && ['maintenance', at('maintenance', KEY_OF)],
    spec.destination?.userFile !== undefined && ['userFile', at('destination', KEY_OF)],
    !spec.maintenance && [
      type,
      spec.type ? at('type') : type === 'tabular' || type === 'letter' ? at(type, KEY_OF) : at('name'),
    ],
    !spec.maintenance &&
      (type === 'list' || type === 'vertical') && [spec.level ?? 'detail', at(spec.level ? 'level' : 'name')],
    hasQuery(spec) && ['sql', at('sql', KEY_OF)],
    spec.link !== undefined && ['links', at('link', KEY_OF)],
    Boolean(spec.lookups?.length) && ['links', at('lookups', KEY_OF)],
    parseCalculation(spec.calculation ?? '').statements.length > 0 && ['calculation', at('calculation', KEY_OF)],
    ...(spec.worksheet ?? []).flatMap(({ arithmetic }, i) =>
      arithmetic ? [['calculation', at('worksheet', i, 'arithmetic')] as const] : [],
    ),
    parseLogic(spec.logic ?? '').statements.length > 0 && ['logic', at('logic', KEY_OF)],
    Boolean(spec.exits?.length) && ['exits', at('exits', KEY_OF)],
    ...hyperdescriptors,
  ];
  return uses.filter((use) => use !== false);
}

/** An add or an update can copy a linked file's values into a user file, which that file may forbid as a destination. */
function checkCopying(document: NotebookDocument, index: number, { profile, files }: Allowance): Diagnostic[] {
  const { maintenance = 'delete', file } = document.transactions[index];
  const [primary] = named(file, Object.keys(document.files), String);
  if (maintenance === 'delete' || document.files[primary]?.userFile === undefined) return [];
  const why = whyForbidden({ ...profile, levels: [] }, 'userFile', files);
  return why ? [error(FORBIDDEN, why, { path: ['transactions', index, 'maintenance', KEY_OF] })] : [];
}

/** What a transaction does that the caller, or one of its files, does not allow. */
export function checkModes(document: NotebookDocument, index: number, { profile, files }: Allowance): Diagnostic[] {
  const uses = [[profile.runMode, ['transactions', index, 'name']] as const, ...modesUsed(document, index)];
  const forbidden = uses.flatMap(([mode, path]) => {
    const why = whyForbidden(profile, mode, files);
    return why ? [error(FORBIDDEN, why, { path })] : [];
  });
  return [...forbidden, ...checkCopying(document, index, { profile, files })];
}
