export const BURST_HELP = {
  title: 'Burst and send',
  text: 'Bursting makes a document of each group or letter, with its own page numbers and totals. Download them here as one zip, or name a destination: a job then sends each document to its own addresses. The page itself never sends. The file name, the subject, the message and the addresses take placeholders, as a letter does.',
  examples: [
    ['statement-{CUSTOMER}', 'A file name. It is made safe and unique, and gets its extension'],
    ['You owe {SUM(NET)}', 'A total of the document’s own records'],
    ['{*DATX:YYYY-MM}', 'The date of the run, by an edit mask'],
    ['a@example.com; b@example.com', 'Several addresses, in a field or typed'],
    ['INBOX', 'The destination that every server has. Its addresses are user names'],
  ],
} as const;
