import { type Diagnostic, error, FanfoldError, fault, type FileSpec, kindOf } from '../../core/index.ts';
import { declaredFields, distinctNames } from '../fields/declared.ts';
import { type Item, type Layout, leavesOf, partsOf } from './layout.ts';
import { naturally, signBytes, storedAs } from './stored.ts';

/** The layout that `fields` gives by itself. */
export function declaredLayout({ fields = [], decimal }: FileSpec): Layout {
  const diagnostics: Diagnostic[] = [];
  const members = fields.flatMap((field, i): Item[] => {
    const { name, format, position, occurs, key, heading, mask, description } = field;
    const stored = format ? storedAs(format, field) : 'needs a format, such as A20, N7.2 or P7.2';
    if (typeof stored === 'string') {
      diagnostics.push(error('bad-layout', `In a fixed record, ${name} ${stored}.`, { path: ['fields', i] }));
      return [];
    }
    const place = { at: position && position - 1, occurs: occurs ? { most: occurs } : undefined };
    return [{ ...stored, ...place, name, comma: decimal === ',', entry: { key, heading, mask, description } }];
  });
  if (diagnostics.length) throw new FanfoldError(diagnostics);
  return { root: { name: '', members }, warnings: [] };
}

/** Gives a name that several items share the name of each one's group, or else a number. */
export function nameDistinctly({ root }: Layout): void {
  const leaves = leavesOf(root);
  const uses = new Map<string, number>();
  for (const { item } of leaves) uses.set(item.name, (uses.get(item.name) ?? 0) + 1);
  const qualified = leaves.map(({ item: { name }, groups }) =>
    uses.get(name) === 1 || !groups.length ? name : `${groups[groups.length - 1].name}-${name}`,
  );
  distinctNames(qualified).names.forEach((name, i) => (leaves[i].item.name = name));
}

/** Changes a layout that comes from elsewhere by what `fields` says of some of its parts. */
export function amend({ root }: Layout, spec: FileSpec): void {
  const groups = partsOf(root).filter((part) => part.name && 'members' in part && part.occurs);
  const parts = new Map([...groups, ...leavesOf(root).map(({ item }) => item)].map((part) => [part.name, part]));
  for (const [name, field] of declaredFields([...parts.keys()], spec)) {
    const part = parts.get(name);
    const refusal = (problem: string): FanfoldError =>
      fault('bad-layout', `${name} ${problem}.`, { path: ['fields', spec.fields?.indexOf(field) ?? 0] });
    if (!part) continue;
    if (field.position) throw refusal('has its position from the layout, so leave position out');
    if (field.occurs) part.occurs = { most: field.occurs, dependsOn: part.occurs?.dependsOn, padded: true };
    if ('members' in part) continue;
    const { format, storage, bytes, sign, key, heading, mask, description } = field;
    const said = Object.entries({ key, heading, mask, description }).filter(([, value]) => value !== undefined);
    part.entry = { ...part.entry, ...Object.fromEntries(said) };
    if (storage || bytes || !part.bytes) {
      const stored = storedAs(format ?? part.format, { ...field, bytes: bytes ?? (part.bytes || undefined) });
      if (typeof stored === 'string') throw refusal(stored);
      Object.assign(
        part,
        { declared: undefined, zeros: undefined, implied: undefined, sign: undefined, comma: spec.decimal === ',' },
        stored,
      );
      continue;
    }
    if (sign && part.storage === 'zoned') part.bytes += signBytes(sign) - signBytes(part.sign);
    part.sign = sign ?? part.sign;
    if (!format) continue;
    // As text or as binary, the bytes are shown as they are, whatever they hold.
    if (format.type === 'A' && (part.storage === 'zoned' || part.storage === 'edited'))
      Object.assign(part, naturally({ type: 'A', length: part.bytes }));
    if (kindOf(format) === 'binary' && part.storage !== 'text')
      Object.assign(part, { storage: 'bytes', format: { type: 'B', bytes: Math.max(5, part.bytes) } });
    part.declared = format;
  }
}
