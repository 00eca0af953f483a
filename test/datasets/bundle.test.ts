import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { isBundle, packBundle, unpackBundle } from '../../datasets/index.ts';
import { diagnosticsOf } from '../support/run.ts';

const TEXT = '# Größe\nfanfold: 1\n';
const bytesOf = (text) => new TextEncoder().encode(text);
const textOf = ({ bytes }) => new TextDecoder().decode(bytes);
const unpack = (bytes) => unpackBundle({ name: 'b.zip', bytes });
/** Not compressed, so that a test can find and change its bytes. */
const zip = (files) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, bytesOf(text)])), { level: 0 }),
  );
const faultOf = async (work) => (await diagnosticsOf(work))[0];

test('a bundle gives back every byte that it was given', async () => {
  const data = new Map([
    ['data/Übersicht.csv', Uint8Array.from({ length: 70_000 }, (_, i) => (i * i) % 256)],
    ['empty.csv', new Uint8Array()],
  ]);
  const bytes = packBundle('a.fanfold.yaml', TEXT, data);
  const { notebook, paths, readPath } = unpack(bytes);
  expect([isBundle({ bytes }), isBundle({ bytes: bytesOf('PK,NAME\n') })]).toEqual([true, false]);
  expect([textOf(notebook), paths]).toEqual([TEXT, [...data.keys()]]);
  for (const [path, content] of data) expect(Buffer.from((await readPath(path)).bytes).equals(content)).toBe(true);
});

test.each(['/', '\\'])("paths start at the notebook's folder, in a zip file that writes %s", async (slash) => {
  const files = { 'top/': '', '__MACOSX/._a.fanfold.yaml': '' };
  Object.assign(files, { [`top${slash}a.fanfold.yaml`]: TEXT, [`top${slash}near.csv`]: 'near', 'far.csv': 'far' });
  const { readPath } = unpack(zip(files));
  expect(textOf(await readPath('./near.csv'))).toBe('near');
  expect(textOf(await readPath('../far.csv'))).toBe('far');
  for (const path of ['far.csv', '../../far.csv', '../../top/near.csv'])
    expect(await faultOf(() => readPath(path))).toMatchObject({ code: 'unreadable-file' });
});

test.each([
  ['none', { 'a.csv': '' }],
  ['2', { 'a.fanfold.yaml': TEXT, 'b.fanfold.json': '{}' }],
])('a zip file with %s notebooks is refused', async (count, files) => {
  expect(await faultOf(() => unpack(zip(files)))).toMatchObject({
    code: 'bad-bundle',
    message: expect.stringContaining(`has ${count}.`),
  });
});

test('a bundle that is cut off anywhere is refused', async () => {
  const whole = zip({ 'a.fanfold.yaml': TEXT, 'a.csv': 'A\n1\n' });
  for (let length = 4; length < whole.length - 4; length++)
    expect(await faultOf(() => unpack(whole.subarray(0, length)))).toMatchObject({ code: 'bad-bundle' });
});

test('a changed figure is noticed', async () => {
  const bytes = zip({ 'a.fanfold.yaml': TEXT, 'a.csv': 'A\n1000\n' });
  bytes.write('9', bytes.indexOf('1000'));
  expect(await faultOf(() => unpack(bytes).readPath('a.csv'))).toMatchObject({
    code: 'bad-bundle',
    message: expect.stringContaining('a.csv fails its checksum'),
  });
});

test('too many files, or too many bytes, are refused', async () => {
  const filled = (count) =>
    zip({
      'a.fanfold.yaml': TEXT,
      ...Object.fromEntries(Array.from({ length: count - 1 }, (_, i) => [`${i}.csv`, ''])),
    });
  expect(unpack(filled(10_000)).paths).toHaveLength(9_999);
  expect(await faultOf(() => unpack(filled(10_001)))).toMatchObject({ code: 'limit' });

  const huge = filled(2);
  huge.writeUInt32LE(2 ** 31, huge.lastIndexOf('PK\x01\x02') + 24);
  expect(await faultOf(() => unpack(huge))).toMatchObject({ code: 'limit', message: expect.stringContaining('2 GiB') });
});
