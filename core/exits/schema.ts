import * as z from 'zod';

export const exitsSpec = z.array(z.strictObject({}));
