// A small file with a multiple-value field, and a periodic group that has another inside it.
const RECORDS = [
  {
    ID: 1,
    NAME: 'Ada',
    LANG: ['de', 'fr'],
    JOBS: [
      { PAY: 100, BONUS: [1] },
      { PAY: 200, BONUS: [6, 7] },
    ],
  },
  { ID: 2, NAME: 'Bo', LANG: ['en'], JOBS: [{ PAY: 50, BONUS: [5] }] },
  {
    ID: 3,
    NAME: 'Cy',
    LANG: ['fr', 'en', 'it'],
    JOBS: [
      { PAY: 400, BONUS: [] },
      { PAY: 300, BONUS: [] },
    ],
  },
  { ID: 4, NAME: 'Di', LANG: [], JOBS: [] },
];

export const CREW = { F: {} };

/** The run options that give the file F its records. */
export const given = (records = RECORDS) => ({ files: { F: new TextEncoder().encode(JSON.stringify(records)) } });
