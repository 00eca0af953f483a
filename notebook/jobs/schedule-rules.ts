import { html, nothing, type TemplateResult } from 'lit';
import { selectField } from '../controls/form.ts';
import { numberField } from './number-field.ts';
import { type Definition } from './shapes.ts';

export const MISSED: Readonly<Record<Definition['missed'], string>> = {
  once: 'Make up the latest one',
  all: 'Make up each of them',
  none: 'Leave them out',
};

export const OVERLAP: Readonly<Record<Definition['overlap'], string>> = {
  wait: 'Wait for it to end',
  skip: 'Leave this run out',
  allow: 'Start all the same',
};

export function ruleFields(draft: Definition): TemplateResult {
  return html`${selectField('Runs missed while the server was down', draft.missed, Object.entries(MISSED), (rule) => (draft.missed = rule as Definition['missed']))}
  ${selectField('If the last run has not ended', draft.overlap, Object.entries(OVERLAP), (rule) => (draft.overlap = rule as Definition['overlap']))}
  ${draft.missed === 'all' ? numberField('Most runs to make up', draft.catchUp, (count) => (draft.catchUp = count), { max: 100, placeholder: 10 }) : nothing}`;
}
