import { codepage, CODEPAGES, fault } from '../../core/index.ts';

/** How a work file's bytes become characters. */
export interface Charset {
  readonly name: string;
  readonly ebcdic: boolean;
  /** Nothing named it, so only its family is sure. */
  readonly guessed: boolean;
  readonly blank: number;
  /** Undefined if the bytes are not of this encoding. */
  readonly decode: (bytes: Uint8Array) => string | undefined;
}

export function textDecoder(label: string): Charset['decode'] {
  const options = { fatal: true, ignoreBOM: true };
  let decoder = new TextDecoder(label, options);
  // Unless they stream, some Node releases decode windows-1252 as Latin-1.
  const stream = decoder.encoding === 'windows-1252';
  return (bytes) => {
    try {
      return decoder.decode(bytes, { stream });
    } catch {
      decoder = new TextDecoder(label, options);
      return undefined;
    }
  };
}

export function tableDecoder(characters: readonly string[]): Charset['decode'] {
  return (bytes) => {
    let text = '';
    for (let i = 0; i < bytes.length; i++) text += characters[bytes[i]];
    return text;
  };
}

/** Whether more of the bytes are blanks, digits and capitals in EBCDIC than blanks, digits and letters in ASCII. */
export function guessedEbcdic(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, 65_536).reduce((text, byte) => text + String.fromCharCode(byte), '');
  // Pairs count, since packed and binary numbers hold single bytes of every kind.
  const pairs = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  return pairs(/[@\xc1-\xc9\xd1-\xd9\xe2-\xe9\xf0-\xf9]{2}/g) > pairs(/[ \dA-Za-z\n]{2}/g);
}

export function charsetOf(label: string | undefined, bytes: Uint8Array): Charset {
  const wanted = label?.toLowerCase() ?? (guessedEbcdic(bytes) ? 'cp037' : 'utf-8');
  const number = wanted === 'ebcdic' ? '37' : /^(?:cp|ibm|ebcdic|ccsid)?[-_ ]?0*(\d+)$/.exec(wanted)?.[1];
  const page = CODEPAGES.find((each) => each === `cp${number?.padStart(3, '0')}`);
  const guessed = label === undefined;
  if (page) {
    const characters = [...codepage(page).decode(Array.from({ length: 256 }, (_, byte) => byte))];
    return { name: page, ebcdic: true, guessed, blank: 0x40, decode: tableDecoder(characters) };
  }
  try {
    const { encoding } = new TextDecoder(wanted);
    return { name: encoding, ebcdic: false, guessed, blank: 0x20, decode: textDecoder(encoding) };
  } catch {
    const pages = CODEPAGES.filter((each) => each.startsWith('cp')).join(', ');
    const message = `${label} is not a known encoding. Write one such as utf-8 or windows-1252, or for EBCDIC one of ${pages}.`;
    throw fault('bad-value', message, { path: ['encoding'] });
  }
}
