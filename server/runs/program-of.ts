import {
  generateProgram,
  located,
  locating,
  type Program,
  type ProgramSettings,
  transactionIndex,
} from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { databaseSources } from '../databases/connections.ts';
import { type Run } from './run-notebook.ts';

/** A run's transaction as a TypeScript program. */
export function programOf(
  { notebook, sources, transaction, inputs }: Run,
  settings?: ProgramSettings,
): Promise<Program> {
  const { document, source } = notebook;
  return locating(notebook, async () => {
    const catalog = createCatalog(document, { databases: databaseSources(), ...sources });
    const program = await generateProgram(document, transactionIndex(document, transaction), catalog, {
      inputs,
      ...settings,
    });
    return { ...program, warnings: located(source, program.warnings) };
  });
}
