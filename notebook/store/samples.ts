/// <reference types="vite/client" />
import { logosIn } from '../../core/index.ts';
import { baseName, stem } from '../document/additions.ts';
import { draftOf } from '../document/draft.ts';
import { holdData } from './data.ts';
import { type Content } from './database.ts';

const TEXTS = import.meta.glob<string>('../../datasets/demo/samples/*.fanfold.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const DATA_URLS = import.meta.glob<string>('../../datasets/demo/data/*', {
  query: '?url&no-inline',
  import: 'default',
  eager: true,
});

export interface Sample {
  readonly name: string;
  readonly title: string;
  readonly note: string;
  readonly text: string;
}

export function samples(): Sample[] {
  return Object.entries(TEXTS).map(([path, text]) => {
    const { title = stem(path), note = '' } = draftOf(text)?.keys ?? {};
    return { name: stem(path), title, note, text };
  });
}

/** A sample with its data, held in this tab until it is edited. */
export async function sampleContent({ text }: Sample): Promise<Content> {
  const { files = [], tree } = draftOf(text) ?? {};
  const paths = [
    ...new Set([...files.flatMap(({ keys }) => keys.path ?? []), ...logosIn(tree).map(({ logo }) => logo)]),
  ];
  const entries = paths.map(async (path) => {
    const response = await fetch(DATA_URLS[`../../datasets/demo/data/${baseName(path)}`]);
    if (!response.ok) throw new Error(`The sample's file ${baseName(path)} could not be loaded.`);
    return [path, holdData(await response.blob())] as const;
  });
  return { text, data: Object.fromEntries(await Promise.all(entries)) };
}
