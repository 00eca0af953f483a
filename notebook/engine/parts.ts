import {
  type Diagnostic,
  FanfoldError,
  type FileSpec,
  type NotebookDocument,
  readYaml,
  type Source,
  type Tree,
  validate,
} from '../../core/index.ts';
import { list, mapping } from '../document/draft.ts';

/** A notebook checked part by part, so that a wrong value stops only the transactions that need it. */
export interface Parts {
  readonly source: Source;
  readonly diagnostics: readonly Diagnostic[];
  readonly files: Readonly<Record<string, FileSpec>>;
  /** For each transaction of the right shape, a document that has it in its own place. */
  readonly documents: readonly (NotebookDocument | undefined)[];
}

export function partsOf(text: string): Parts {
  const name = 'notebook';
  let yaml;
  try {
    yaml = readYaml(text);
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { source: { name, text }, diagnostics: thrown.diagnostics, files: {}, documents: [] };
  }
  const source = { name, text, yaml };
  const { document, diagnostics } = validate(yaml.tree ?? {});
  if (document)
    return { source, diagnostics, files: document.files, documents: document.transactions.map(() => document) };

  const { title, files: fileTrees, transactions } = mapping(yaml.tree);
  const part = (tree: Record<string, Tree>): NotebookDocument | undefined =>
    validate({ fanfold: '1', ...tree }).document;
  const files = Object.fromEntries(
    Object.entries(mapping(fileTrees)).flatMap(([key, file]) =>
      Object.entries(part({ files: { [key]: file } })?.files ?? {}),
    ),
  );
  const isBlocked = diagnostics.some(
    ({ path = [] }) => path.length < 2 || !['files', 'transactions'].includes(String(path[0])),
  );
  const documents = list(transactions).map((tree, index) => {
    const own = part({ title, transactions: [tree] });
    const spec = own?.transactions[0];
    const faulty = diagnostics.some(({ path = [] }) => path[0] === 'transactions' && path[1] === index);
    const used = spec ? [spec, spec.link, ...(spec.lookups ?? [])].map((each) => each?.file) : [];
    const lacksFile = Object.keys(mapping(fileTrees)).some((key) => !Object.hasOwn(files, key) && used.includes(key));
    return own && spec && !isBlocked && !faulty && !lacksFile
      ? { ...own, files, transactions: list(transactions).map(() => spec) }
      : undefined;
  });
  return { source, diagnostics, files, documents };
}
