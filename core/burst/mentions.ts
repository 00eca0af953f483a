import { type Path } from '../diagnostics/diagnostic.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { readText } from '../layout/texts.ts';
import { type Mentions } from '../planning/mentions.ts';
import { type Mention } from '../planning/scope.ts';

export const UNITS = ['group', 'letter', 'record'] as const;

/** What `per` means, unless it names a field. */
export function unitOf(per: string): (typeof UNITS)[number] | undefined {
  return UNITS.find((unit) => unit === per.trim().toLowerCase());
}

/** The texts of a destination's `to`, which may be one or a list, each with its path. */
export function addressTexts(to: string | readonly string[] = []): [text: string, path: Path][] {
  return typeof to === 'string' ? [[to, ['to']]] : to.map((text, i) => [text, ['to', i]]);
}

/** The fields that the placeholders of the texts of `burst` and `destination` name. */
export function placeholderMentions(
  { burst, destination = {} }: Pick<TransactionSpec, 'burst' | 'destination'>,
  path: Path,
): Mention[] {
  const { to, subject, message, fileName } = destination;
  const texts: [string | undefined, Path][] = [
    [burst?.fileName, ['burst', 'fileName']],
    ...addressTexts(to).map(([text, keys]): [string, Path] => [text, ['destination', ...keys]]),
    [subject, ['destination', 'subject']],
    [message, ['destination', 'message']],
    [fileName, ['destination', 'fileName']],
  ];
  return texts.flatMap(([text = '', keys]) =>
    readText(text).flatMap((part) =>
      typeof part !== 'string' && part.kind === 'field'
        ? { name: part.name, path: [...path, ...keys], span: part.nameSpan }
        : [],
    ),
  );
}

export const burstMentions: Mentions = (spec, path) => {
  const { per, to } = spec.burst ?? {};
  return [
    ...(per === undefined || unitOf(per) ? [] : [{ name: per, path: [...path, 'burst', 'per'] }]),
    ...(to === undefined ? [] : [{ name: to, path: [...path, 'burst', 'to'] }]),
    ...placeholderMentions(spec, path),
  ];
};
