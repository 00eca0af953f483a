import * as z from 'zod';

export const descriptorsSpec = z.array(z.strictObject({}));
