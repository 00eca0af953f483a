import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { FanfoldError } from '../../core/index.ts';
import { gunzip } from '../../datasets/gzip/open-gzip.ts';
import { faultOf, read } from './reading.ts';

const csv = 'A;B\nx;1,5\n';
const packed = gzipSync(csv);

test.each([
  ['once', packed],
  ['twice', gzipSync(packed)],
  ['in parts', Buffer.concat([gzipSync(csv.slice(0, 7)), gzipSync(csv.slice(7))])],
  ['from UTF-16', gzipSync(Buffer.from(`\ufeff${csv}`, 'utf16le'))],
])('a file that is compressed %s reads as itself', async (_, bytes) => {
  expect(await read(bytes)).toMatchObject({ rows: [['x', '1.5']], detected: { delimiter: ';' }, codes: [] });
});

test('what is inside is known by its content', async () => {
  expect((await faultOf(gzipSync('%PDF-1.7\n'))).message).toContain('PDF');
});

test('a file that is cut off anywhere is refused', async () => {
  for (let length = 2; length < packed.length; length++)
    expect(await faultOf(packed.subarray(0, length))).toMatchObject({ code: 'damaged-file', file: 'f.csv' });
});

test('a changed byte never gives other data', async () => {
  for (let at = 2; at < packed.length; at++) {
    const changed = packed.map((byte, i) => (i === at ? byte ^ 0x14 : byte));
    const found = await gunzip(changed, 'f').catch((thrown) => thrown);
    if (!(found instanceof FanfoldError)) expect(Buffer.from(found).toString()).toBe(csv);
  }
});

test('the unpacked size has a limit, whatever the file states', async () => {
  const large = gzipSync(Buffer.alloc(2 ** 21));
  for (const bytes of [large, Buffer.concat([large, packed])])
    await expect(gunzip(bytes, 'f', 2 ** 20)).rejects.toMatchObject({ diagnostics: [{ code: 'limit' }] });
});

test('a third layer is refused', async () => {
  expect((await faultOf(gzipSync(gzipSync(packed)))).code).toBe('limit');
});
