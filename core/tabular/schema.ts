import * as z from 'zod';

export const tabularSpec = z.strictObject({});
