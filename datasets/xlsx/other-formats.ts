// Files that start as a workbook does, and that we only name.
import { type FanfoldError, fault } from '../../core/index.ts';
import { type Opener } from '../open-bytes.ts';

const SAVE = 'Save it as .xlsx or CSV.';
const COPY = 'Copy its table into a workbook or a CSV file.';

function unread(file: string, is: string, advice: string): FanfoldError {
  return fault('unknown-format', `The file is ${is}, which Fanfold does not read. ${advice}`, { file });
}

const ZIPS: readonly (readonly [part: RegExp, is: string, advice: string])[] = [
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb)', SAVE],
  [/^word\/document\d*\.xml$/, 'a Word document (.docx)', COPY],
  [/^ppt\/presentation\.xml$/, 'a PowerPoint presentation (.pptx)', COPY],
  [/^content\.xml$/, 'an OpenDocument file (.ods or .odt)', SAVE],
  [/^index\/.*\.iwa$|(^|\.numbers\/)index\.zip$/, 'an Apple Numbers or Pages file', 'Export it to Excel or CSV.'],
  [/\.fanfold\.(ya?ml|json)$/, 'a notebook bundle', 'Give it the extension .zip, and open it as a notebook.'],
];

/** Says what a zip file without a workbook is, by the names of its parts. */
export function otherZip(file: string, parts: readonly string[]): FanfoldError {
  const [, is = 'a zip archive with no workbook of its own', advice = 'Unpack it, and use a file from inside.'] =
    ZIPS.find(([pattern]) => parts.some((part) => pattern.test(part))) ?? [];
  return unread(file, is, advice);
}

/** The names in a compound file's directory are UTF-16, and start every 128 bytes. */
function hasStream(bytes: Uint8Array, name: string): boolean {
  const codes = [...`${name}\0`].flatMap((letter) => [letter.charCodeAt(0), 0]);
  for (let at = 512; at < bytes.length; at += 128) if (codes.every((code, i) => bytes[at + i] === code)) return true;
  return false;
}

/** Old Office files and encrypted new ones share one container. */
export const refuseCompoundFile: Opener = ({ name, bytes }) => {
  if (hasStream(bytes, 'EncryptedPackage'))
    throw unread(name, 'an encrypted workbook', 'Save a copy without its password or protection label.');
  if (hasStream(bytes, 'WordDocument') && !hasStream(bytes, 'Workbook'))
    throw unread(name, 'an old Word document (.doc)', COPY);
  throw unread(name, 'an old Excel workbook (.xls)', SAVE);
};
