import * as z from 'zod';
import { type Diagnostic, error, type Path } from '../diagnostics/diagnostic.ts';
import { advice, nearest, quoted } from '../diagnostics/wording.ts';
import { nameKey } from '../language/names.ts';
import { CONNECTION_ADVICE, isDatabaseUrl } from './connection.ts';
import { type FileSpec } from './file-schema.ts';
import { type Refusal } from './scalars.ts';
import { type NotebookDocument, notebookSchema } from './schema.ts';
import { KEY_OF } from './source.ts';

type Issue = z.core.$ZodIssue;

const SHAPES: Readonly<Record<string, string>> = {
  string: 'a single value',
  array: 'a list',
  object: 'keys with values',
  record: 'keys with values',
};
/** What people guess a key is called. */
// prettier-ignore
const USUAL_KEYS: Readonly<Record<string, string | undefined>> = {
  where: 'selection', filter: 'selection', columns: 'worksheet', fields: 'worksheet', format: 'define', name: 'field',
  label: 'heading', title: 'heading', width: 'length', join: 'link', separator: 'delimiter', version: 'fanfold',
};

function valueAt(tree: unknown, path: Path): unknown {
  return path.reduce((value, step) => (value as Record<string | number, unknown> | undefined)?.[step], tree);
}

/** The keys that the schema allows at a path. */
function keysAt(schema: z.core.$ZodType, path: Path): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodPipe) return keysAt(schema.in, path);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, path.slice(1));
  if (!(schema instanceof z.ZodObject)) return [];
  return path.length ? keysAt(schema.shape[path[0]] as z.ZodType, path.slice(1)) : Object.keys(schema.shape);
}

function keyName(path: Path): string {
  return path.findLast((step) => typeof step === 'string') ?? 'The notebook';
}

function unknownKey(key: string, parent: Path, hasValue: boolean): Diagnostic {
  const path = [...parent, key, KEY_OF];
  const keys = keysAt(notebookSchema, parent);
  const fix = keys.find((each) => each === USUAL_KEYS[key]) ?? nearest(key, keys);
  if (!fix && !hasValue && parent.length > 2) {
    const message = `${quoted(key)} is not a key here. Between { and }, a comma ends a value, so put a value with a comma in double quotes.`;
    return error('unknown-key', message, { path });
  }
  return error('unknown-key', `${quoted(key)} is not a key here.${advice(fix, keys)}`, { path, fix });
}

function explain(issue: Issue, base: Path, tree: unknown): Diagnostic[] {
  const path = [...base, ...(issue.path as Path)];
  const value = valueAt(tree, path);
  const shape = typeof value === 'string' ? 'string' : Array.isArray(value) ? 'array' : 'object';
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => unknownKey(key, path, valueAt(tree, [...path, key]) !== undefined));
    case 'invalid_union': {
      // Only the alternative of the right shape has anything useful to say.
      const fitting = issue.errors.find(
        (issues) => !issues.some((each) => each.code === 'invalid_type' && !each.path.length),
      );
      return (fitting ?? issue.errors[0]).flatMap((each) => explain(each, path, tree));
    }
    case 'invalid_type': {
      if (value === undefined) {
        const hint = path.length === 1 ? ' A notebook starts with fanfold: 1.' : '';
        return [error('missing-key', `The key ${keyName(path)} needs a value here.${hint}`, { path })];
      }
      const fix =
        issue.expected === 'array' &&
        typeof value === 'string' &&
        ['functions', 'control', 'parameters', 'key', 'unique'].includes(keyName(path))
          ? `[${value}]`
          : keyName(path) === 'worksheet' && issue.expected === 'object' && typeof value === 'string'
            ? `{ field: ${JSON.stringify(value)}, seq: ${Number(path.at(-1)) + 1} }`
            : undefined;
      const subject = typeof path.at(-1) === 'number' ? `Each item of ${keyName(path)}` : keyName(path);
      const message = `${subject} must be ${SHAPES[issue.expected]}, not ${SHAPES[shape]}.${fix ? ` Write ${fix}.` : ''}`;
      return [error('wrong-type', message, { path, fix })];
    }
    default: {
      const { fix, secret, code = 'bad-value' } = (issue.code === 'custom' ? issue.params : {}) as Partial<Refusal>;
      if (secret) return [error(code, `${keyName(path)} ${issue.message}`, { path })];
      return [error(code, `${keyName(path)}: ${quoted(String(value))} ${issue.message}`, { path, fix })];
    }
  }
}

/** How a shared file is read is its administrator's to say, and a user file has a description of its own. */
function keptFileKeys(name: string, file: FileSpec, source: 'shared' | 'userFile'): Diagnostic[] {
  const others = (keys: object, allowed: string[], path: Path): Path[] =>
    Object.entries(keys).flatMap(([key, value]) =>
      allowed.includes(key) || value === undefined ? [] : [[...path, key]],
    );
  return [
    ...others(file, [source, 'log', 'description', 'remembered', 'descriptors', 'fields'], []),
    ...(file.fields ?? []).flatMap((field, i) =>
      others(field, ['name', 'heading', 'mask', 'description'], ['fields', i]),
    ),
  ].map((path) => {
    const [key, details] = [keyName(path), { path: ['files', name, ...path, KEY_OF] }];
    return source === 'shared'
      ? error('shared-file-keys', `${name} is a shared file, so only an administrator can set its ${key}.`, details)
      : error(
          'user-file-keys',
          `${name} is a user file, which has its own records and formats. Remove ${key}.`,
          details,
        );
  });
}

/** Faults that no single value shows. */
function crossCheck({ files, transactions }: NotebookDocument): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const distinct = (noun: string, names: readonly string[], pathOf: (i: number) => Path, keyOf = nameKey): void => {
    const seen = new Set<string>();
    names.forEach((name, i) => {
      if (seen.has(keyOf(name)))
        diagnostics.push(error('duplicate-name', `There is already a ${noun} named ${name}.`, { path: pathOf(i) }));
      seen.add(keyOf(name));
    });
  };
  const fileNames = Object.keys(files);
  distinct('file', fileNames, (i) => ['files', fileNames[i], KEY_OF]);
  distinct(
    'transaction',
    transactions.map(({ name }) => name),
    (i) => ['transactions', i, 'name'],
  );
  for (const [name, file] of Object.entries(files)) {
    distinct(
      'field',
      (file.fields ?? []).map((field) => field.name),
      (i) => ['files', name, 'fields', i, 'name'],
      String,
    );
    if (file.shared !== undefined) diagnostics.push(...keptFileKeys(name, file, 'shared'));
    else if (file.userFile !== undefined) diagnostics.push(...keptFileKeys(name, file, 'userFile'));
    else if (file.log) {
      const message = `Only a user file or a shared file has a log, and ${name} is neither.`;
      diagnostics.push(error('bad-value', message, { path: ['files', name, 'log', KEY_OF] }));
    }
    if (file.connection !== undefined && (file.path ?? file.csv) !== undefined) {
      const message = `File ${name} has both a connection and other data; keep one.`;
      diagnostics.push(error('bad-value', message, { path: ['files', name, 'connection', KEY_OF] }));
    }
    if (isDatabaseUrl(file.path ?? '')) {
      const message = `The path of ${name} is a database's URL, which a notebook must not hold. ${CONNECTION_ADVICE}`;
      diagnostics.push(error('bad-value', message, { path: ['files', name, 'path'] }));
    }
    if (file.path !== undefined && file.csv !== undefined) {
      diagnostics.push(
        error('bad-value', `File ${name} has both a path and csv; keep one.`, { path: ['files', name, 'csv', KEY_OF] }),
      );
    }
  }
  return diagnostics;
}

export function validate(tree: unknown): { document?: NotebookDocument; diagnostics: Diagnostic[] } {
  // Generating a parser for each kind of object costs more than it saves.
  const parsed = notebookSchema.safeParse(tree, { jitless: true });
  if (!parsed.success) {
    const diagnostics = parsed.error.issues.flatMap((issue) => explain(issue, [], tree));
    // Another version's keys mean nothing here, and a misspelt key is not also a missing one.
    const version = diagnostics.filter(({ code, path }) => code === 'bad-value' && path?.[0] === 'fanfold');
    const mended = new Set(
      diagnostics.map(({ code, path = [], fix }) => code === 'unknown-key' && [...path.slice(0, -2), fix].join('\0')),
    );
    return {
      diagnostics: version.length ? version : diagnostics.filter(({ path = [] }) => !mended.has(path.join('\0'))),
    };
  }
  const diagnostics = crossCheck(parsed.data);
  return { document: diagnostics.length ? undefined : parsed.data, diagnostics };
}
