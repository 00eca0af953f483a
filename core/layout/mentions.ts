import { type Mentions } from '../planning/mentions.ts';
import { type Mention, namesIn } from '../planning/scope.ts';
import { elementsOf, itemsOf, type WrittenItem } from './elements.ts';
import { parseCondition } from './parse-condition.ts';
import { readText, variableOf } from './texts.ts';

function mentionsIn({ spec, path }: WrittenItem): Mention[] {
  return [
    ...(['field', 'heading'] as const).flatMap((key) => (spec[key] ? { name: spec[key], path: [...path, key] } : [])),
    ...readText(spec.text ?? '').flatMap((part) =>
      typeof part !== 'string' && part.kind === 'field'
        ? { name: part.name, path: [...path, 'text'], span: part.nameSpan }
        : [],
    ),
    ...(spec.when ?? []).flatMap((rule, i) =>
      namesIn(parseCondition(rule.if).statements).map((each) => ({ ...each, path: [...path, 'when', i, 'if'] })),
    ),
  ];
}

export const layoutMentions: Mentions = ({ layout = {} }, path) =>
  elementsOf(layout, [...path, 'layout'])
    .flatMap(itemsOf)
    .flatMap(mentionsIn)
    .filter(({ name }) => !variableOf(name));
