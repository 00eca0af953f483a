import { type Diagnostic, error, warning } from '../diagnostics/diagnostic.ts';
import { listed } from '../diagnostics/wording.ts';
import { KEY_OF } from '../document/source.ts';
import { type Drift, type FieldUse } from './drift.ts';

export const IMPACT_WORDS: Readonly<Record<Drift['impact'], string>> = {
  stops: 'Stops the report',
  'may-change-results': 'May change results',
  harmless: 'Harmless',
};

/** A phrase for each transaction, such as "the worksheet and selection of SALES". */
export function placesOf(uses: readonly FieldUse[]): string[] {
  return [...new Set(uses.map((use) => use.transaction))].map((transaction) => {
    const parts = new Set(
      uses.filter((use) => use.transaction === transaction).map(({ part }) => (part === 'tabular' ? 'table' : part)),
    );
    if (transaction !== undefined) return `the ${listed([...parts], 'and')} of ${transaction}`;
    return listed(
      [...parts].map((part) => (part === 'fields' ? 'its declaration' : 'a descriptor')),
      'and',
    );
  });
}

/** One line of the status report. */
export function driftDiagnostic(drift: Drift): Diagnostic {
  const { file, field, change, impact, was, now, reason, rename, uses } = drift;
  const sentences = [
    change === 'missing'
      ? `${file} no longer has the field ${field}${was === 'any' ? '' : ` (${was})`}.`
      : `${field} in ${file} was ${was} and is now ${now}.`,
    reason,
    `${IMPACT_WORDS[impact]}.`,
    `Used in ${placesOf(uses).join(', and in ')}.`,
    rename !== undefined && `It is probably ${rename} now.`,
  ];
  const path = uses[0].part === 'fields' ? uses[0].path : ['files', file, 'remembered', field, KEY_OF];
  return (impact === 'stops' ? error : warning)(`${change}-field`, sentences.filter(Boolean).join(' '), {
    path,
    drift,
  });
}
