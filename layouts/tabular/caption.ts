import { counted, listed, type TabularResult } from '../../core/index.ts';
import { FUNCTION_WORDS, oneLine } from '../standard/labels.ts';

/** What the figures are and what they do not cover, for the top of each page. */
export function captionOf({ grand, analyze, leftOut }: TabularResult): string {
  const words = grand.functions.map(({ name }, i) => (i ? FUNCTION_WORDS[name].toLowerCase() : FUNCTION_WORDS[name]));
  const what = `${listed(words, 'and')} of ${analyze ? oneLine(analyze.heading) || analyze.name : 'records'}`;
  const missing = [
    leftOut.outside && `${counted(leftOut.outside, 'record')} in no range`,
    leftOut.zeros && counted(leftOut.zeros, 'zero'),
    leftOut.empty && counted(leftOut.empty, 'empty value'),
  ].filter((each) => typeof each === 'string');
  return missing.length ? `${what}, leaving out ${listed(missing, 'and')}` : what;
}
