/** A moment in the reader's own way of writing it; only the time if it was today. */
export function when(time: number, timeStyle: 'short' | 'medium' = 'short'): string {
  const date = new Date(time);
  if (date.toDateString() === new Date().toDateString())
    return `today, ${date.toLocaleTimeString(undefined, { timeStyle })}`;
  return date.toLocaleString(undefined, { dateStyle: 'medium', timeStyle });
}
