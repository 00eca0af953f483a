// The XML is written here, since the libraries either hold a whole workbook in memory or do not run in a browser.
import { Zip, ZipDeflate } from 'fflate';
import { fault, type Result } from '../../../core/index.ts';
import { ByteWriter } from '../../cells/byte-writer.ts';
import { printingWarnings } from '../../cells/losses.ts';
import { changedNote } from '../../standard/changed.ts';
import { CHUNK, type DataSettings, type Prepared } from '../value-writer.ts';
import { crossTable } from './cross-table.ts';
import { gridOf } from './grid.ts';
import { listTable } from './list-table.ts';
import { Misfits } from './misfits.ts';
import { describingParts, sheetEnd, sheetNames, sheetPath, sheetStart } from './parts.ts';
import { rowCount, RowWriter } from './rows.ts';
import { Styles } from './styles.ts';
import { summaryTable } from './summary-table.ts';
import { type Table } from './table.ts';

const MAX_ROWS = 1_048_576;
/** Of a part before it is packed, and of the whole file. */
const MAX_ZIP_BYTES = 2 ** 32 - 2 ** 20;

function tableFor(result: Result): Table {
  if (result.tabular) return crossTable(result, result.tabular);
  const deepest = result.summary ? (result.levels.at(-1) ?? result.grand) : undefined;
  return deepest ? summaryTable(result, deepest) : listTable(result);
}

/** Packs parts as they are written. */
class Archive {
  readonly packed = new ByteWriter();
  private size = 0;
  private readonly zip = new Zip((failure, bytes) => {
    if (failure) throw failure;
    this.packed.copy(bytes);
    this.size += bytes.length;
  });

  /** Gives the function that takes the part's bytes. */
  part(path: string): (bytes: Uint8Array, last: boolean) => void {
    // The date is read in the machine's zone, so it is given in that zone.
    const part = Object.assign(new ZipDeflate(path, { level: 1 }), { mtime: new Date(2000, 0, 1, 12) });
    let size = 0;
    this.zip.add(part);
    return (bytes, last) => {
      if (Math.max((size += bytes.length), this.size) > MAX_ZIP_BYTES)
        throw fault('limit', 'A sheet of the workbook would be larger than 4 GiB. Write Parquet or CSV instead.');
      part.push(bytes, last);
    };
  }

  end(): Uint8Array<ArrayBuffer> {
    this.zip.end();
    return this.packed.take();
  }
}

/** A sheet has `sheetRows` rows at most, with its header. */
export function prepareXlsx(result: Result, { formatted, onProgress }: DataSettings, sheetRows = MAX_ROWS): Prepared {
  const [table, styles, misfits] = [tableFor(result), new Styles(), new Misfits()];
  const grid = gridOf(table, { result, formatted, styles, misfits });
  const notes = [...(table.notes ?? []), changedNote(result) ?? []].flat();
  const [count, headerRows] = [rowCount(grid, notes), table.overHeadings ? 2 : 1];
  const room = sheetRows - headerRows;
  const paging = { headerRows, room, names: sheetNames(result.transaction, Math.max(1, Math.ceil(count / room))) };
  const out = new ByteWriter(2 * CHUNK);
  const writer = new RowWriter(grid, paging, styles, out);

  function* chunks(): Prepared['chunks'] {
    const [archive, rows] = [new Archive(), writer.rows(notes)];
    for (const [path, xml] of Object.entries(describingParts(result, paging, styles.xml())))
      archive.part(path)(new TextEncoder().encode(xml), true);
    for (const sheet of paging.names.keys()) {
      const [push, own] = [archive.part(`xl/${sheetPath(sheet)}`), Math.min(room, count - sheet * room)];
      out.text(sheetStart(grid, paging, sheet, own));
      writer.header();
      for (let row = 0; row < own; row++) {
        rows.next();
        if (out.length < CHUNK) continue;
        onProgress?.((sheet * room + row) / count);
        push(out.take(), false);
        yield archive.packed.take();
      }
      out.text(sheetEnd(grid, result, count === table.entries && headerRows === 1 ? own : undefined));
      push(out.take(), true);
    }
    yield archive.end();
  }
  // Of all masks, only those of texts change what a cell holds.
  const cuts = formatted
    ? []
    : printingWarnings(result, false).filter(({ code }) => /^mask-(cut|codepage)$/.test(code));
  return { warnings: [...cuts, ...misfits.warnings()], chunks: chunks() };
}
