// The notebooks that this thread has parsed lately. Nothing changes a parsed notebook, so runs can share it.
import { type Notebook } from '../../core/index.ts';
import { notebookOf } from './run-notebook.ts';

/** Of all their texts together. Parsed, a text takes some fifty times its length. */
const MOST_CHARACTERS = 1 << 18;

/** The least recently used first. */
const parsed = new Map<string, Notebook>();
let characters = 0;

export function keptNotebook(text: string, name: string): Notebook {
  if (text.length > MOST_CHARACTERS) return notebookOf(text, name);
  const key = `${name.length} ${name}${text}`;
  const notebook = parsed.get(key) ?? notebookOf(text, name);
  if (!parsed.delete(key)) characters += key.length;
  parsed.set(key, notebook);
  for (const oldest of parsed.keys()) {
    if (characters <= MOST_CHARACTERS) break;
    parsed.delete(oldest);
    characters -= oldest.length;
  }
  return notebook;
}
