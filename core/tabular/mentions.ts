import { type Path } from '../diagnostics/diagnostic.ts';
import { type Mentions } from '../planning/mentions.ts';
import { type Mention } from '../planning/scope.ts';
import { type AxisSpec } from './schema.ts';

export function axisMention({ field, bare }: AxisSpec, path: Path): Mention {
  return { name: field, path: bare ? path : [...path, 'field'] };
}

export const tabularMentions: Mentions = ({ tabular = {} }, path) => {
  const { control = [], analyze, across } = tabular;
  const at = (...keys: Path): Path => [...path, 'tabular', ...keys];
  return [
    ...control.map((each, i) => axisMention(each, at('control', i))),
    ...(analyze === undefined ? [] : [{ name: analyze, path: at('analyze') }]),
    ...(across ? [axisMention(across, at('across'))] : []),
  ];
};
