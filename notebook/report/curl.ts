import { type Change, nameKey } from '../../core/index.ts';
import { type OutputFormat } from '../../layouts/index.ts';
import { baseName } from '../document/additions.ts';

export interface Call {
  readonly server: string;
  readonly notebook: string;
  readonly transaction: string;
  readonly inputs: Readonly<Record<string, string>>;
  readonly changes?: readonly Change[];
  /** The path of each file that must be uploaded, by its name in the notebook; a layout is `NAME.copybook` or `NAME.ddm`. */
  readonly files: ReadonlyMap<string, string>;
  /** The paths of the layouts' logos. */
  readonly logos?: readonly string[];
  /** By default, PDF. */
  readonly format?: OutputFormat;
  readonly formatted?: boolean;
  readonly output: string;
}

/** One word for a POSIX shell, whatever is in it. */
export function word(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

export function partName(name: string): string {
  const [, file, layout = ''] = /^(.*?)(\.copybook|\.ddm)?$/s.exec(name) ?? [];
  return (/^[\w-]+$/.test(file) ? file : nameKey(file)) + layout;
}

/** The call that makes the same report on a server, from the folder that holds the data files. */
export function curlCommand(call: Call): string {
  const { server, notebook, transaction, inputs, changes = [], files, logos = [], format = 'pdf', output } = call;
  const query = new URLSearchParams([
    ['format', format],
    ...(call.formatted ? [['formatted', 'true']] : []),
    ['transaction', transaction],
    ...Object.entries(inputs).map(([name, value]) => [`input.${name}`, value]),
    ...changes.map(({ record, field, value }) => [`change.${record}.${field}`, value]),
  ]);
  // curl reads = in a part's name, and ; or , in an unquoted file name, as syntax of its own.
  const uploads = [
    ...[...files].map(([name, path]) => [`file.${partName(name)}`, path]),
    ...logos.map((path) => [`logo.${path.replaceAll('=', '%3D')}`, path]),
  ].map(([part, path]) => `-F ${word(`${part}=@"${baseName(path).replace(/["\\]/g, '\\$&')}"`)}`);
  const lines = [
    `curl --fail-with-body ${word(`${server}/api/v1/render?${query}`)}`,
    `-o ${word(output)}`,
    ...uploads,
    `--form-string ${word(`notebook=${notebook}`)}`,
  ];
  return lines.join(' \\\n  ');
}
