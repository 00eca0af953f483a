import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';

interface Side {
  readonly name: string;
  readonly text: string;
}

/** A unified diff; empty if the texts are the same. */
export function compare({ from, to }: { readonly from: Side; readonly to: Side }): Promise<string> {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(from.name, to.name, from.text, to.text, undefined, undefined, options);
  return Promise.resolve(from.text === to.text ? '' : patch);
}
