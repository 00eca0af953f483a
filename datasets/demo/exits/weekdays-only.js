export const description = 'Drops the records that are dated on a Saturday or a Sunday.';
export const parameters = ['The date'];

/** @type {import('fanfold').Exit} */
export default function weekdaysOnly([date]) {
  if (date === null) return undefined;
  if (!/^\d{4}-\d\d-\d\d/.test(date)) throw new Error(`${date} is not a date`);
  return [0, 6].includes(new Date(date.slice(0, 10)).getUTCDay()) ? 'reject' : undefined;
}
