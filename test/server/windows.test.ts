// What can be tried of Windows elsewhere: its paths by path.win32, and its file system's answers by stand-ins.
import { realpathSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { isInside, realPathWithin } from '../../server/files/read-file.ts';
import { replaceFile } from '../../server/files/replace-file.ts';

vi.mock('node:path', async (real) => ({ ...(await real()).win32 }));
vi.mock('node:fs/promises', async (real) => ({
  ...(await real()),
  rename: vi.fn(),
}));
vi.mock('node:fs', async (real) => {
  const same = vi.fn((path) => path);
  const realpathSync = Object.assign(same, { native: same });
  return { ...(await real()), realpathSync, statSync: () => ({ isFile: () => true }) };
});
beforeEach(() => void vi.resetAllMocks());

test.each([
  ['c:\\DATA\\orders.csv', true],
  ['C:/data/2026/orders.csv', true],
  ['C:\\data\\..orders.csv', true],
  ['C:\\data-old\\orders.csv', false],
  ['C:\\data\\..\\orders.csv', false],
  ['D:\\data\\orders.csv', false],
])('%s lies in C:\\data: %s', (path, expected) => {
  expect(isInside('C:\\data', path)).toBe(expected);
});

test.each(['2026/orders.csv', '2026\\orders.csv'])('%s is found in the data folder', (path) => {
  expect(realPathWithin('C:\\data', path)).toBe('C:\\data\\2026\\orders.csv');
});

test.each(['..\\a.csv', 'a/..\\..\\a.csv', '\\a.csv', 'D:\\a.csv', '\\\\share\\data\\a.csv', '\\\\.\\pipe\\a'])(
  '%s is refused before the system is asked for it',
  (path) => {
    expect(() => realPathWithin('C:\\data', path)).toThrow("is not a file in the server's data folder");
    expect(realpathSync.mock.calls).toEqual([['C:\\data']]);
  },
);

test.each([
  ['win32', 'EPERM', 2, 3, undefined],
  ['win32', 'EBUSY', 9, 6, 'EBUSY'],
  ['win32', 'ENOENT', 1, 1, 'ENOENT'],
  ['linux', 'EPERM', 1, 1, 'EPERM'],
])('on %s, a rename that gets %s %i times is tried %i times', async (platform, code, refusals, tries, outcome) => {
  const stub = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => stub.mockRestore());
  for (let n = 0; n < refusals; n++) rename.mockRejectedValueOnce({ code });
  expect(await replaceFile('draft', 'report.pdf').catch((thrown) => thrown.code)).toBe(outcome);
  expect(rename).toHaveBeenCalledTimes(tries);
});
