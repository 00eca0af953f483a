import * as z from 'zod';
import { flag, text, whole } from './scalars.ts';

export const pdfOptions = z.strictObject({
  author: text.optional(),
  subject: text.optional(),
  keywords: text.optional().describe('With commas between them.'),
  bookmarks: flag.optional().describe('A bookmark for each group of a control break. On by default.'),
  bookmarkLevels: whole(1).optional().describe('Bookmark only this many control breaks, from the outermost.'),
  pdfa: flag.optional().describe('Write PDF/A-2b, for archives.'),
  tagged: flag.optional().describe('Tag tables, headings and pictures, for screen readers.'),
});
