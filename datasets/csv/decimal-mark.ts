import { Dictionary, type FileSpec } from '../../core/index.ts';
import { readNumbers } from '../fields/infer.ts';
import { type Spelling } from '../fields/spelling.ts';
import { type Row } from '../fields/table-edges.ts';

/** How a file seems to write numbers, going by its delimiter and by those first records that allow only one mark. */
export function spellingOf(records: readonly Row[], delimiter: string, { decimal, dates }: FileSpec): Spelling {
  const width = Math.max(0, ...records.map((record) => record.length));
  const marks = new Set(
    Array.from({ length: decimal ? 0 : width }, (_, column) => {
      const texts = records.map((record) => record.at(column) ?? '');
      if (!texts.some((text) => /\d[.,]\d/.test(text))) return undefined;
      const { reader, refused } = readNumbers(new Dictionary(['', ...texts]), {});
      return refused === undefined && !reader.areCodes ? reader.settledMark : undefined;
    }),
  );
  const [hasPoint, hasComma] = [marks.has('.'), marks.has(',')];
  const commaExpected = !hasPoint && delimiter !== ',';
  return {
    decimal,
    dates,
    informal: true,
    usual: hasPoint && !hasComma ? '.' : hasComma && commaExpected ? ',' : undefined,
    pointInDoubt: hasComma || commaExpected,
    commaExpected,
  };
}
