import * as z from 'zod';

export const chartSpec = z.strictObject({});
