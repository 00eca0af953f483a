import { Readable } from 'node:stream';
import { isMap, isNode, isScalar, type Node, parseDocument } from 'yaml';
import { fault, parseNotebook, updatedMemories } from '../../core/index.ts';
import { createCatalog, isBundle } from '../../datasets/index.ts';
import { readLocal } from '../files/read-file.ts';
import { writeWhole } from '../files/write-whole.ts';
import { type Run } from '../runs/run-notebook.ts';
import { WrongCall } from './arguments.ts';
import { isNotebook } from './open-run.ts';

function rangeOf(node: unknown): readonly number[] {
  return (node as Node).range ?? [];
}

/** Writes one file's memory into the text. Every other character stays, so a diff shows this alone. */
function withMemory(text: string, file: string, memory: Readonly<Record<string, string>>): string {
  const isJson = /^\s*\{\s*"/.test(text);
  const word = (value: string): string =>
    !isJson && value !== 'null' && /^\p{L}([\p{L}\p{N}_./ *-]*[\p{L}\p{N}*])?$/u.test(value)
      ? value
      : JSON.stringify(value);
  const items = Object.entries(memory).map(([name, format]) => `${word(name)}: ${word(format)}`);
  const value = items.length ? `{ ${items.join(', ')} }` : '{}';
  const pair = `${word('remembered')}: ${value}`;
  const splice = (from: number, to: number, insert: string): string => text.slice(0, from) + insert + text.slice(to);
  const replace = (node: unknown, insert: string): string => {
    const [from, to] = rangeOf(node);
    return splice(from, from + text.slice(from, to).trimEnd().length, insert);
  };

  const entry = parseDocument(text, { schema: 'failsafe' }).getIn(['files', file], true);
  if (isScalar(entry)) return replace(entry, `{ ${word('path')}: ${word(String(entry.value))}, ${pair} }`);
  if (!isMap(entry))
    throw fault('unwritable-file', `The entry of ${file} is an alias. Write it out, so that it can remember.`);
  const old = entry.get('remembered', true);
  if (isNode(old)) return replace(old, value);
  const last = entry.items.at(-1);
  if (!last) return replace(entry, `{ ${pair} }`);
  const [[start], [, end]] = [rangeOf(entry), rangeOf(last.value ?? last.key)];
  if (entry.flow) return splice(end, end, `, ${pair}`);
  const indent = ' '.repeat(start - text.lastIndexOf('\n', start) - 1);
  const lineEnd = end - 1 + text.slice(end - 1).search(/\r?\n|$/);
  const at = text[lineEnd - 1] === '\r' ? lineEnd - 1 : lineEnd;
  return splice(at, at, `${text.includes('\r\n') ? '\r\n' : '\n'}${indent}${pair}`);
}

/** Makes a notebook file remember its fields as they are now. Returns whether that changed it. */
export async function remember(path: string, { notebook: { document }, sources }: Run): Promise<boolean> {
  const file = await readLocal(path);
  if (isBundle(file) || !isNotebook(file))
    throw new WrongCall(`--remember writes to a notebook file, and ${path} is not one.`);
  const memories = await updatedMemories(document, createCatalog(document, sources), true);
  if (!memories.size) return false;
  const before = new TextDecoder('utf-8', { ignoreBOM: true }).decode(file.bytes);
  const text = [...memories].reduce((sofar, [name, memory]) => withMemory(sofar, name, memory), before);
  const meaning = (of: unknown): string =>
    JSON.stringify(of, (key, value: unknown) => (key === 'remembered' ? undefined : value));
  if (meaning(parseNotebook(text, path).notebook?.document) !== meaning(document))
    throw fault('unwritable-file', `Cannot add remembered to ${path} as it is written, so it was left alone.`);
  await writeWhole(path, Readable.from([new TextEncoder().encode(text)]));
  return true;
}
