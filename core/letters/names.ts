import { type Path } from '../diagnostics/diagnostic.ts';
import { nameKey, typedName } from '../language/names.ts';
import { type Checker } from '../planning/checker.ts';
import { type Entry } from '../planning/scope.ts';
import { commandOf, functionOf, type Placeholder } from './placeholders.ts';

/** What people write in place of a system variable or a function. */
// prettier-ignore
const USUAL: Readonly<Record<string, string | undefined>> = {
  DATE: '*DATX', TODAY: '*DATX', NOW: '*TIMX', PAGE: '*PAGE-NUMBER', 'PAGE-NUMBER': '*PAGE-NUMBER',
  PAGES: '*PAGE-COUNT', 'PAGE-COUNT': '*PAGE-COUNT', RECORDS: 'TABLE', ROWS: 'TABLE', LINES: 'TABLE', ITEMS: 'TABLE',
};
// prettier-ignore
const USUAL_FUNCTIONS: Readonly<Record<string, string | undefined>> = {
  COUNT: 'CNT', TOTAL: 'SUM', AVERAGE: 'AVG', AVE: 'AVG', MEAN: 'AVG', LAST: 'OLD',
};

/** The placeholder that an unknown one most likely stands for, where it is more than a misspelt name. */
function meant({ scope }: Checker, name: string): string | undefined {
  const isField = (text = ''): boolean => !('severity' in scope.resolve({ name: text.trim() }));
  const applied = (word = '', field = ''): string | undefined => {
    const known = functionOf(word) ?? USUAL_FUNCTIONS[word.toUpperCase()];
    return known && isField(field) ? `${known}(${field.trim()})` : undefined;
  };
  const [before, after] = [/^([a-z]+)[-_. (]+(.+?)\)?$/i.exec(name), /^(.+)[-_. ]([a-z]+)$/i.exec(name)];
  const masked = /^(.+?)\s*[|,;]\s*(.+)$/.exec(name);
  const first = scope.entries.at(0);
  return (
    applied(before?.[1], before?.[2]) ??
    applied(after?.[2], after?.[1]) ??
    (masked && isField(masked[1]) ? `${masked[1]}:${masked[2]}` : undefined) ??
    (/^(CNT|COUNT)(\(\*?\))?$/i.test(name) && first ? `CNT(${typedName(first.name)})` : USUAL[nameKey(name)])
  );
}

/** What a placeholder names. Undefined means that a fault has been reported. */
export function entryOf(
  checker: Checker,
  { name, nameSpan: span, function: applied }: Placeholder,
  path: Path,
): Entry | undefined {
  const found = checker.scope.resolve({ name, path, span });
  if (!('severity' in found)) return found;
  const command = commandOf(name);
  if (command) return checker.error('bad-placeholder', `{${command}} must stand alone on its line.`, { path, span });
  if (found.code === 'group-field') {
    const members = (checker.scope.members({ name }) ?? []).slice(0, 3).map((member) => `{${member.name}}`);
    return checker.error(found.code, `${name} is a group. Name its fields one by one: ${members.join(', ')}.`, {
      path,
      span,
    });
  }
  const likely = found.code === 'unknown-field' && !applied ? meant(checker, name) : undefined;
  // A field of nearly that name is more likely than a word of ours.
  if (likely && (!found.fix || likely.includes('(') || likely.includes(':') || likely.startsWith('*')))
    return checker.error(
      'unknown-field',
      `There is no field ${name}. Did you mean {${likely}}?`,
      { path, span },
      likely,
    );
  checker.diagnostics.push(found);
  return undefined;
}
