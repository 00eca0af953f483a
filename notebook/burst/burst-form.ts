import { html, nothing, type TemplateResult } from 'lit';
import { nameKey, readSortCode, type Tree } from '../../core/index.ts';
import { type Choice, selectField, textField } from '../controls/form.ts';
import { type DraftTransaction, mapping } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { type Session } from '../session/session.ts';
import { bursts, keysOf } from './keys.ts';

export function textOf(tree: Tree): string {
  return [tree ?? []]
    .flat()
    .filter((each) => typeof each === 'string')
    .join(', ');
}

/** The outermost first. */
function controlFields({ rows, type, tree }: DraftTransaction): string[] {
  if (type === 'tabular')
    return [mapping(mapping(tree).tabular).control ?? []].flat().map((axis) => textOf(mapping(axis).field ?? axis));
  const controls = rows.flatMap(({ field, keys }) => {
    const sort = readSortCode(keys.sort ?? '');
    return 'problem' in sort || !sort.control ? [] : { field, level: sort.level };
  });
  return controls.sort((a, b) => a.level - b.level).map(({ field }) => field);
}

function perChoices(session: Session, transaction: DraftTransaction): Choice[] {
  const { type, keys } = transaction;
  const others = type === 'tabular' ? session.fields(transaction).all.map(({ written }) => written) : [];
  const fields = [...controlFields(transaction), ...others];
  const distinct = fields.filter((name, i) => fields.findIndex((each) => nameKey(each) === nameKey(name)) === i);
  return [
    ['', 'The whole report'],
    ...(type === 'letter' ? [['letter', 'Each letter'] as const] : []),
    ...distinct.map((name): Choice => [name, `Each ${name}`]),
    ...((type === 'list' || type === 'vertical') && keys.level !== 'summary'
      ? [['record', 'Each record'] as const]
      : []),
  ];
}

export function burstForm(session: Session, transaction: DraftTransaction): TemplateResult {
  const [keys, path] = [keysOf(transaction, 'burst'), [...transaction.path, 'burst']];
  const choices = perChoices(session, transaction);
  const [outermost = 'group'] = controlFields(transaction);
  const typed = bursts(transaction) ? textOf(keys.per) || (transaction.type === 'letter' ? 'letter' : 'group') : '';
  const meant = nameKey(typed) === nameKey('group') ? outermost : typed;
  const per = choices.find(([each]) => nameKey(each) === nameKey(meant))?.[0] ?? meant;
  const change = (key: string) => (value: string) =>
    session.edit('the bursting', [set([...path, key], value || undefined)], { typing: [...path, key].join() });
  const choose = (value: string): void =>
    value ? change('per')(value) : session.edit('the bursting', [set(path, undefined)]);
  const fields = session.fields(transaction);
  const texts = fields.all.filter(({ format }) => !format || format.type === 'A');
  const addresses: Choice[] = [['', 'No field'], ...texts.map(({ written }): Choice => [written, written])];
  const example = per === 'letter' || per === 'record' ? controlFields(transaction).at(0) : per;
  const more = (): TemplateResult =>
    html`${selectField('Addresses from', textOf(keys.to), addresses, change('to'))}
      <div class="whole">
        ${textField('File names', textOf(keys.fileName), change('fileName'), { code: true, placeholder: `Such as statement-{${example ?? 'NAME'}}` })}
      </div>`;
  return html`<div class="form">
    ${selectField('One document for', per, choices, choose)} ${bursts(transaction) ? more() : nothing}
    ${choices.every(([value]) => !value || value === 'record') && !per ? html`<p class="whole faint">For a document of each group, give a field a control break in the worksheet.</p>` : nothing}
  </div>`;
}
