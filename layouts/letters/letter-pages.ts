import { fault, type Result } from '../../core/index.ts';
import { type Pages } from '../pages/draw.ts';

export function letterPages({ path }: Result): Pages {
  throw fault('not-available', 'This release cannot print letters yet.', { path });
}
