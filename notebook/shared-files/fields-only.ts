/** The code of the warning that a shared file's records may not come to this browser. */
export const FIELDS_ONLY = 'fields-only';
