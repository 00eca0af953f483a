export const JOBS_HELP = {
  title: 'Jobs',
  text: 'A job is a report that the server makes in the background, so it may be large, and the page need not stay open. Start one with Run as a job, in a report’s menu or on a run page. Its output is kept for a time, and it can be sent to a destination that an administrator has defined. A fault that may pass, such as a mail server that is down, is tried again without asking.',
  examples: [
    ['Waiting, Running', 'It can still be cancelled'],
    ['Empty', 'It found no records, and was asked to make nothing then'],
    ['Try again', 'Runs a failed or cancelled job again, as it was submitted'],
    ['Send what is missing', 'For a job that has its output. Nobody gets a document twice'],
    ['INBOX', 'The destination that puts a report under Jobs, Inbox, for you or for other users'],
  ],
} as const;

export const SCHEDULES_HELP = {
  title: 'Schedules',
  text: 'A schedule starts a job of a library’s notebook at set times, on the clock of its time zone, with your rights as they are then. An input is a fixed value, or is reckoned from the time at which the run is due. The list of next runs shows each value before you save.',
  examples: [
    ['yesterday, 7 days ago', 'A day before the run'],
    ['start of last month\nend of last month', 'Likewise for a week, a quarter and a year, and with this or next'],
    ['year of last month', 'A number. Likewise quarter, month, week and day'],
    ['today - 1 year', 'Any of these, moved'],
    ['30 7 * * 1-5', 'Cron: at 07:30 from Monday to Friday'],
    ['0 6 1 1,4,7,10 *', 'Cron: at 06:00 on the first day of each quarter'],
  ],
} as const;
