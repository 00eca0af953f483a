import { namesIn, PARSERS, readProcessingSequence } from '../../core/index.ts';
import { type DraftTransaction } from './draft.ts';
import { type Edit, set } from './edits.ts';
import { type Fields, type KnownField } from './fields.ts';

const USUAL = 'FCLASU';

/** The letters of the processing sequence. One that cannot be read stands for its likeliest mending. */
export function stagesOf({ options }: DraftTransaction, usual = USUAL): string[] {
  const read = readProcessingSequence(options.sequence ?? usual);
  return [...(typeof read === 'string' ? read : (read.fix ?? USUAL))];
}

/** Moves a stage to where another is: after it if that is later, and before it if that is earlier. */
export function moveStage(transaction: DraftTransaction, stage: string, other: string, usual = USUAL): Edit {
  const stages = stagesOf(transaction, usual);
  const sequence = stages
    .filter((each) => each !== stage)
    .toSpliced(stages.indexOf(other), 0, stage)
    .join('');
  return set([...transaction.path, 'options', 'sequence'], sequence === usual ? undefined : sequence);
}

/** The last stage that gives a value to a field, or to the one that it is a part of. */
export function stageThatSets(
  transaction: DraftTransaction,
  fields: Fields,
  field?: KnownField,
): 'C' | 'L' | 'A' | undefined {
  const { keys, rows } = transaction;
  const wholes = new Set([field]);
  for (const each of wholes) if (each?.row?.keys.of) wholes.add(fields.find(each.row.keys.of));
  const conditions = PARSERS.logic(keys.logic ?? '').statements;
  const targets = {
    C: namesIn(PARSERS.calculation(keys.calculation ?? '').statements.map(({ target }) => target)),
    L: namesIn(conditions.flatMap(({ then, otherwise }) => [...then, ...otherwise]).map(({ target }) => target)),
    A: rows.flatMap((row) => (row.keys.arithmetic?.includes('=') ? { name: row.field } : [])),
  };
  return stagesOf(transaction)
    .filter((stage): stage is keyof typeof targets => stage in targets)
    .findLast((stage) => field && targets[stage].some((mention) => wholes.has(fields.find(mention))));
}
