import {
  type Diagnostic,
  FanfoldError,
  type FileSpec,
  filesNamed,
  named,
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
  const owns = list(transactions).map((tree) => part({ title, transactions: [tree] }));
  // One of the wrong shape keeps its name, so that its readers know what they wait for.
  const specs = list(transactions).map((tree, index) => {
    const { name } = mapping(tree);
    return owns[index]?.transactions[0] ?? { name: typeof name === 'string' ? name : '', file: '' };
  });
  const faultyFiles = Object.keys(mapping(fileTrees)).filter((key) => !Object.hasOwn(files, key));
  const documents = owns.map((own, index) => {
    const document = own && { ...own, files, transactions: specs };
    const faulty = diagnostics.some(({ path = [] }) => path[0] === 'transactions' && path[1] === index);
    const lacksFile = document && filesNamed(document, index).some((name) => named(name, faultyFiles, String).length);
    return isBlocked || faulty || lacksFile ? undefined : document;
  });
  return { source, diagnostics, files, documents };
}
