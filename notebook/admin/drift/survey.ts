import { type Diagnostic } from '../../../core/index.ts';
import { routeOf } from '../../libraries/addresses.ts';
import { type Entry } from '../../libraries/shapes.ts';
import { api, diagnosticsOf, path } from '../../team/api.ts';

/** The most serious first, with the words and the colour of each. */
export const VERDICTS = {
  stops: ['Stops the report', 'error'],
  unchecked: ['Could not be checked', 'error'],
  'may-change-results': ['May change results', 'warning'],
  'no-data': ['Has no data', ''],
  harmless: ['Harmless', 'good'],
  ok: ['Fits its data', 'good'],
} as const;

export interface Finding extends Pick<Entry, 'library' | 'name' | 'owner' | 'version'> {
  readonly status: keyof typeof VERDICTS;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Progress {
  readonly total: number;
  readonly findings: readonly Finding[];
}

/** Asks for one notebook at a time, so that findings show as they come and reports keep their workers. */
export async function survey(library: string, signal: AbortSignal, show: (progress: Progress) => void): Promise<void> {
  const all = await api.get<Entry[]>(library ? path`libraries/${library}/notebooks` : 'notebooks', { signal });
  const saved = all.filter((each) => each.version !== null && each.library !== 'samples');
  const findings: Finding[] = [];
  show({ total: saved.length, findings: [] });
  for (const entry of saved) {
    const finding = await api
      .get<Finding>(`${routeOf(entry)}/status`, { signal })
      .catch((thrown: unknown): Finding => ({ ...entry, status: 'unchecked', diagnostics: diagnosticsOf(thrown) }));
    signal.throwIfAborted();
    findings.push(finding);
    show({ total: saved.length, findings: [...findings] });
  }
}
