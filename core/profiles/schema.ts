// Profiles are plain JSON. A setting that is left out is inherited from the level above.
import * as z from 'zod';
import { type Options, OPTION_KEYS } from '../document/schema.ts';
import { ACCESSES, DESTINATIONS, JOB_TERMS, LIMITS, MODES, USER_FILE_LIMITS } from './names.ts';
import { readOptions } from './typed-options.ts';

/** As defaults, these would shorten reports unseen. */
const OWN_TO_TRANSACTIONS: readonly string[] = ['limit', 'top'] satisfies (keyof Options)[];
export const PROFILE_OPTIONS = OPTION_KEYS.filter((key) => !OWN_TO_TRANSACTIONS.includes(key));

function each<Key extends string, Value extends z.ZodType>(
  words: Readonly<Record<Key, string>>,
  value: Value,
): Record<Key, z.ZodOptional<Value>> {
  const entries = Object.entries<string>(words).map(([key, what]) => [key, value.optional().describe(what)]);
  return Object.fromEntries(entries) as Record<Key, z.ZodOptional<Value>>;
}

const runLimits = z
  .strictObject({ ...each(LIMITS, z.int().min(0).nullable()), ...each(ACCESSES, z.boolean()) })
  .describe('A limit of null is no limit.');

const MOST_DAYS = 36_500;
const { expiryDays, retrievalDays, ...quotas } = USER_FILE_LIMITS;
const userFileLimits = z
  .strictObject({
    ...each(quotas, z.int().min(0).nullable()),
    ...each({ expiryDays }, z.int().min(1).max(MOST_DAYS).nullable()),
    ...each({ retrievalDays }, z.int().min(0).max(MOST_DAYS).nullable()),
  })
  .describe("A limit of null is no limit. A shared file's profile has no say in these.");

const jobTerms = z
  .strictObject({
    ...each({ template: JOB_TERMS.template }, z.string().min(1).max(100).nullable()),
    ...each({ schedules: JOB_TERMS.schedules }, z.int().min(0).nullable()),
    ...each({ interval: JOB_TERMS.interval }, z.int().min(1)),
  })
  .describe("Null is no template, and no limit. A shared file's profile has no say in these.");

export const defaultOptionsSchema = z
  .record(z.string(), z.unknown())
  .superRefine((typed, context) => {
    for (const key of OWN_TO_TRANSACTIONS.filter((own) => own in typed)) {
      const message = `${key} would shorten reports, so only a transaction can set it. Set a limit on records instead.`;
      context.addIssue({ code: 'custom', message, path: [key] });
    }
    for (const { message, path = [] } of readOptions(typed).diagnostics)
      context.addIssue({ code: 'custom', message, path: [...path] });
  })
  .describe("Defaults for a transaction's options, written as in a notebook.");

/** What an administrator sets for the default user, for one user, or for a file. */
export const profileSchema = z.strictObject({
  modes: z.strictObject(each(MODES, z.boolean())).optional(),
  destinations: z.strictObject(each(DESTINATIONS, z.boolean())).optional(),
  online: runLimits.optional(),
  batch: runLimits.optional(),
  userFiles: userFileLimits.optional(),
  jobs: jobTerms.optional(),
  maintenance: z.strictObject(each({ log: 'Every change is logged.' }, z.boolean())).optional(),
  options: defaultOptionsSchema.optional(),
  fixed: z.array(z.enum(PROFILE_OPTIONS)).optional().describe('Options that users and transactions cannot override.'),
});

export type ProfileSettings = z.output<typeof profileSchema>;
