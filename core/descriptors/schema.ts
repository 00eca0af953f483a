import * as z from 'zod';
import { flag, format, name, text } from '../document/scalars.ts';
import { exitName } from '../exits/schema.ts';

const descriptorSpec = z.strictObject({
  name,
  of: z
    .union([name, z.array(name)])
    .describe('The field or fields that it is made from. CODE(1-3) takes some of the characters.'),
  phonetic: flag.optional().describe('It finds the values that sound like the one that is sought.'),
  exit: exitName.optional().describe('The exit that works it out from those fields. It then needs a format.'),
  format: format.optional(),
  heading: text.optional(),
  description: text.optional(),
});

export const descriptorsSpec = z.array(descriptorSpec);

export type DescriptorSpec = z.output<typeof descriptorSpec>;
