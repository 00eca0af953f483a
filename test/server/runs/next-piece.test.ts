import { expect, test } from 'vitest';
import { nextPiece } from '../../../server/workers/next-piece.ts';

test('a piece is whole though its chunks were only lent', async () => {
  const buffers = [new Uint8Array(2), new Uint8Array(2)];
  let sent = 0;
  const pull = (controller) => (sent === 7 ? controller.close() : controller.enqueue(buffers[sent % 2].fill(++sent)));
  const reader = new ReadableStream({ pull }, { highWaterMark: 0 }).getReader();
  const pieces = [await nextPiece(reader, 9), await nextPiece(reader, 9)];
  expect(pieces.map(({ bytes, last }) => [bytes.join(''), last])).toEqual([
    ['1122334455', false],
    ['6677', true],
  ]);
});
