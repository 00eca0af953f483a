import * as z from 'zod';

export const letterSpec = z.strictObject({});
