export const USER_FILES_HELP = {
  title: 'User files',
  text: 'A user file is a table of your own, with fixed fields. It is kept by this browser or by the server, and any notebook reads it by its name; if both have the name, it is the server’s. Only the server’s can be shared, or be read by library notebooks and jobs. A browser loses its files when the site’s data is cleared, so export what must last.',
  examples: [
    ['PRICES', 'Your own file'],
    ['clerk/PRICES', 'One that the user clerk shares with you'],
    ['Undo', 'Takes back the last change to the records. Only the owner can take back another’s'],
    ['Clear, Delete', 'Remove the records, or the whole file. Both can be retrieved for a time'],
    ['Last day', 'After it the file cannot be used, and in time it is purged'],
    ['Log', 'Each logged change, with its values before and after, as an ordinary report'],
  ],
} as const;

export const DESTINATION_HELP = {
  title: 'Destination',
  text: 'A destination keeps the transaction’s records, or its totals, in a user file. The report on the page never writes: Write… first shows what would be written, and then writes all of it or nothing. A file that does not exist yet is made, with the fields that the worksheet prints.',
  examples: [
    ['Append', 'Adds to the file’s records. Its fields must be those of the transaction'],
    ['Replace', 'Takes the place of its records, and of its fields'],
    ['Key', 'A field that records are looked up by'],
    ['Unique', 'A key whose value no two records share. A repeated one stops the write'],
  ],
} as const;
