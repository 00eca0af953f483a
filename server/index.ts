// The package's exports. Each is a promise to every later release: see docs/library.md.
export { type Diagnostic, type Drift, type Exit, type ExitCall, type ExitValue, FanfoldError } from '../core/index.ts';
export { checkNotebook, loadNotebook, parseNotebook, renderResult, runTransaction } from './package/functions.ts';
export type {
  Change,
  CheckOptions,
  Notebook,
  OutputFormat,
  ParseOptions,
  RenderOptions,
  Report,
  Result,
  RunOptions,
} from './package/types.ts';
