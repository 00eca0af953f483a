import * as z from 'zod';

export const pdfOptions = z.strictObject({});
