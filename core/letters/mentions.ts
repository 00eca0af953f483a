import { type Mentions } from '../planning/mentions.ts';
import { marksIn } from './placeholders.ts';
import { keysOf, LETTER_PARTS, partPath } from './schema.ts';

const UNITS = ['record', 'group', 'report'] as const;

/** What `per` means, unless it names a control field. */
export function unitOf(per: string): (typeof UNITS)[number] | undefined {
  return UNITS.find((unit) => unit === per.trim().toLowerCase());
}

export const letterMentions: Mentions = ({ letter, type = 'letter' }, path) => {
  if (type !== 'letter') return [];
  const { per, ...texts } = keysOf(letter);
  const placeholders = LETTER_PARTS.flatMap((part) =>
    marksIn(texts[part] ?? '').flatMap((mark) =>
      mark.kind === 'field' ? { name: mark.name, path: partPath(letter, path, part), span: mark.nameSpan } : [],
    ),
  );
  return per === undefined || unitOf(per)
    ? placeholders
    : [...placeholders, { name: per, path: [...path, 'letter', 'per'] }];
};
