import { byteAt, WINDOW } from './block';

/** The bytes of the character that starts with one above 127, or 0 if it is not UTF-8. */
function sizeAt(address: i32): i32 {
  const lead = byteAt(address);
  const second = byteAt(address + 1);
  // These bounds rule out overlong forms, surrogates and what lies beyond Unicode.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (lead < 0xc2 || lead > 0xf4 || second < least || second > most) return 0;
  if (lead < 0xe0) return 2;
  if (byteAt(address + 2) >> 6 !== 2) return 0;
  return lead < 0xf0 ? 3 : byteAt(address + 3) >> 6 === 2 ? 4 : 0;
}

/** How many of the window's first bytes are whole characters of UTF-8. */
export function utf8Length(length: i32): i32 {
  const end = WINDOW + length;
  let at = WINDOW;
  while (at < end) {
    const high = i8x16.bitmask(v128.load(at)) | (i8x16.bitmask(v128.load(at, 16)) << 16);
    if (!high) {
      at += 32;
      continue;
    }
    for (at += ctz(high); at < end && byteAt(at) > 127;) {
      const size = inline.always(sizeAt(at));
      if (!size || at + size > end) return at - WINDOW;
      at += size;
    }
  }
  return length;
}
