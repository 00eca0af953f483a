import {
  counted,
  type Diagnostic,
  type Documents,
  fault,
  type FilledText,
  type Filling,
  listed,
  type Result,
  warning,
} from '../../core/index.ts';
import { textsOf } from '../letters/fill.ts';
import { keyTexts } from '../standard/labels.ts';
import { FileNames } from './file-names.ts';

/** What is known of a document without laying it out. */
export interface Envelope {
  /** From 1. */
  readonly number: number;
  readonly label: string;
  readonly fileName: string;
  readonly records: number;
  readonly to: readonly string[];
  readonly subject?: string;
  readonly message?: string;
}

export interface Addressed {
  readonly envelopes: readonly Envelope[];
  readonly warnings: readonly Diagnostic[];
}

type Template = Parameters<Documents['fill']>[0];
type TextOf = (document: number) => string;

const MOST_NAMED = 5;

function addressesIn(texts: readonly string[]): string[] {
  const all = texts.flatMap((text) => text.split(/[,;]/)).map((address) => address.trim());
  return [...new Set(all)].filter(Boolean);
}

/** Fills in the texts of some documents, and gathers what is doubtful about them. */
class Addresser {
  readonly warnings: Diagnostic[] = [];
  private readonly result: Result;
  private readonly documents: Documents;
  private readonly labels: readonly string[];

  constructor(result: Result, documents: Documents, labels: readonly string[]) {
    this.result = result;
    this.documents = documents;
    this.labels = labels;
  }

  some(documents: readonly number[]): string {
    const names = documents.slice(0, MOST_NAMED).map((document) => this.labels[document]);
    const more = documents.length - names.length;
    return listed(more ? [...names, counted(more, 'other')] : names, 'and');
  }

  private printed(text: FilledText): TextOf {
    const parts = text.map((part) => (typeof part === 'string' ? part : { ...part, of: textsOf(part, this.result) }));
    return (document) => {
      const lines = [{ text: '', isKept: true }];
      for (const part of parts) {
        const line = lines[lines.length - 1];
        if (typeof part === 'string') {
          const [first, ...rest] = part.split('\n');
          line.text += first;
          lines.push(...rest.map((text) => ({ text, isKept: true })));
          continue;
        }
        const value = part.of(document).join(', ').trim();
        line.text += part.format.type === 'A' ? value : value.replace(/ {2,}/g, ' ');
        if (part.optional && !value) line.isKept = false;
      }
      return lines.flatMap(({ text, isKept }) => (isKept ? text : [])).join('\n');
    };
  }

  private filled(template: Template, whereVarying: (filling: Filling, subject: string) => void): TextOf {
    const text = this.documents.fill(template);
    for (const part of text)
      if (typeof part !== 'string' && part.varying.length)
        whereVarying(part, `The records of ${this.some(part.varying)} differ in ${part.field.name}`);
    return this.printed(text);
  }

  text(template: Template | undefined): TextOf | undefined {
    const warn = ({ isKey, field, path, span }: Filling, differ: string): void => {
      const message = `${differ}, and only the first one's value is used. Name a control field, or use a function such as {MAX(${field.name})}.`;
      if (!isKey) this.warnings.push(warning('document-varies', message, { path, span }));
    };
    return template && this.filled(template, warn);
  }

  addresses(template: Template): TextOf {
    return this.filled(template, ({ path, span }, differ) => {
      const message = `${differ}, so one recipient would get the records of another. Burst by a field that has one address.`;
      throw fault('address-varies', message, { path, span });
    });
  }

  /** Without `hasDestination`, the destination's texts are for something else. */
  envelopes(fileName: TextOf, own: TextOf | undefined, hasDestination: boolean): Envelope[] {
    const destination = hasDestination ? this.result.sending?.destination : undefined;
    const to = [...(own ? [own] : []), ...(destination?.to ?? []).map((template) => this.addresses(template))];
    const [subject, message] = [this.text(destination?.subject), this.text(destination?.message)];
    const { starts } = this.documents;
    return this.labels.map((label, document) => ({
      number: document + 1,
      label,
      fileName: fileName(document),
      records: starts[document + 1] - starts[document],
      to: addressesIn(to.map((of) => of(document))),
      subject: subject?.(document)
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim(),
      message: message?.(document),
    }));
  }
}

/** The report as one document: itself, or the archive of a burst. */
export function wholeEnvelope(result: Result, extension: string): Addressed {
  const [{ transaction, count, sending }, names] = [result, new FileNames(extension)];
  const plain = { number: 1, label: transaction, fileName: '', records: count, to: [] };
  if (!sending?.destination) return { envelopes: [{ ...plain, fileName: names.next(transaction) }], warnings: [] };
  const addresser = new Addresser(result, sending.destination.whole(), [transaction]);
  const wish = addresser.text(sending.destination.fileName);
  const envelopes = addresser.envelopes(() => names.next(wish?.(0) ?? '', transaction), undefined, true);
  return { envelopes, warnings: addresser.warnings };
}

/** The documents of a burst. Throws if one of them has no address, or more than its own. */
export function burstEnvelopes(result: Result, extension: string): Addressed & { documents: Documents } {
  const { transaction, path, sending: { burst, destination } = {} } = result;
  if (!burst) {
    const message = `${transaction} does not say how to burst it. Give it the key burst, such as burst: { per: group }.`;
    throw fault('no-burst', message, { path: [...path, 'name'] });
  }
  const documents = burst.documents();
  const [count, keys] = [documents.starts.length - 1, documents.keys.map((key) => keyTexts(key, result))];
  const keysOf = (document: number): string[] => keys.map(({ texts, codes }) => texts[codes[document]]);
  const noun = burst.per === 'letter' ? 'Letter' : 'Record';
  const labels = Array.from(
    { length: count },
    (_, i) => keysOf(i).join(' / ').replace(/\s+/g, ' ') || `${noun} ${i + 1}`,
  );
  const addresser = new Addresser(result, documents, labels);

  // An archive goes as one, so its documents have no addresses of their own.
  const goAlone = !destination?.zip;
  const own = burst.to && goAlone ? addresser.addresses([burst.to]) : undefined;
  const lacking = own ? labels.flatMap((_, i) => (addressesIn([own(i)]).length ? [] : i)) : [];
  if (burst.to && lacking.length) {
    const { name } = burst.to.output;
    const message = `${name} holds no address for ${addresser.some(lacking)}. Fill it in, or leave such records out: select ${name} NE EMPTY.`;
    throw fault('no-address', message, { path: burst.to.path });
  }
  const names = new FileNames(extension);
  const wish = addresser.text(burst.fileName ?? (goAlone ? destination?.fileName : undefined));
  const usual = (document: number): string =>
    [
      transaction,
      ...(keys.length ? keysOf(document) : [String(document + 1).padStart(String(count).length, '0')]),
    ].join('-');
  const envelopes = addresser.envelopes(
    (document) => names.next(wish?.(document) ?? '', usual(document)),
    own,
    goAlone,
  );
  return { envelopes, warnings: addresser.warnings, documents };
}
