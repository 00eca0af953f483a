import * as z from 'zod';

export const csvOptions = z.strictObject({});
