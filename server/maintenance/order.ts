import * as z from 'zod';
import { error, FanfoldError, fault, type MaintenanceOrder } from '../../core/index.ts';

/** The most records that a form or a preview lists at once. */
export const MAX_WINDOW = 5000;

const MAX_ISSUES = 20;

/** JSON has rounded a longer one already. */
const shortNumber = z
  .number()
  .refine((number) => Number(number.toPrecision(15)) === number && Math.abs(number) < 1e15, {
    error: 'Send a number of more than 15 digits as text',
  });
const value = z.union([z.string(), shortNumber, z.null()], { error: 'Expected text, a number or null' });
const count = (most: number): z.ZodType<number> => z.int().min(0).max(most);

export const orderSchema = z.strictObject({
  records: z
    .array(
      z.strictObject({
        id: z
          .string()
          .optional()
          .describe('From the form. Without it, a record is found by a unique key among its values.'),
        stamp: z.string().optional().describe('From the form. With it, a record that has changed since is a conflict.'),
        values: z.record(z.string(), value).optional().describe('By field, as they would be typed. Null is empty.'),
      }),
    )
    .optional()
    .describe('The records to add, or the only ones to update or delete.'),
  all: z
    .boolean()
    .optional()
    .describe('In an update with records: the others that are found go through the stages too.'),
  except: z.array(z.string()).optional().describe('The ids of records to leave as they are.'),
  seen: z.string().optional().describe("A preview's digest. The change is made only if it is still that one."),
  dryRun: z.boolean().optional(),
  offset: count(2 ** 31).optional(),
  limit: count(MAX_WINDOW).optional(),
});

/** Reads an order's JSON. Its faults have the `code`. */
export function parseOrder(bytes: Uint8Array, code: string): MaintenanceOrder {
  let given: unknown;
  try {
    given = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw fault(
      code,
      'The order must be JSON in UTF-8. Send a data file as the part named records of a multipart form.',
    );
  }
  const parsed = orderSchema.safeParse(given);
  if (!parsed.success) {
    const issues = parsed.error.issues.slice(0, MAX_ISSUES);
    throw new FanfoldError(
      issues.map(({ path, message }) => error(code, `${['order', ...path].join('.')}: ${message}.`)),
    );
  }
  const { records, ...rest } = parsed.data;
  const texts = (values: Record<string, string | number | null> = {}): Record<string, string> =>
    Object.fromEntries(Object.entries(values).map(([name, text]) => [name, String(text ?? '')]));
  return { ...rest, records: records?.map((record) => ({ ...record, values: texts(record.values) })) };
}
