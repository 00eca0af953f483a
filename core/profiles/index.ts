export { jobTerms, USUAL_JOB_TERMS } from './jobs.ts';
export { mergeSettings } from './merge.ts';
export {
  ACCESSES,
  type Destination,
  DESTINATIONS,
  type FileAccess,
  JOB_TERMS,
  type Limit,
  LIMITS,
  type Mode,
  MODES,
  RUN_MODES,
  type RunMode,
  USER_FILE_LIMITS,
} from './names.ts';
export {
  type Allowance,
  ceilingOf,
  fileProfile,
  type Profile,
  type ProfileLevel,
  profileOf,
  whyAnyForbidden,
  whyForbidden,
} from './profile.ts';
export { defaultOptionsSchema, PROFILE_OPTIONS, profileSchema, type ProfileSettings } from './schema.ts';
export type { TypedOptions } from './typed-options.ts';
export { FORBIDDEN, OVER_LIMIT, refuseForbidden, refuseManyPages } from './allowance.ts';
export { fixedOptions, inheritedOptions, refuseOtherCsv } from './options.ts';
export { type Identity, identityOf } from './identity.ts';
export { isLogCompulsory, userFileLimit, USUAL_RETRIEVAL_DAYS } from './user-files.ts';
