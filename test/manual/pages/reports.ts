import { reportOf } from '../checks.ts';

const DEMO = `fanfold: 1
files: { YACHTS: datasets/demo/data/yachts.csv, CRUISES: datasets/demo/data/cruises.csv, SKIPPERS: datasets/demo/data/skippers.json }
transactions:`;

export default {
  blocks: {
    'Cruises of Poyraz': reportOf(`${DEMO}
  - name: LIST
    title: Cruises of Poyraz
    file: YACHTS
    link: { file: CRUISES, from: YACHT-ID, to: YACHT-ID }
    selection: YACHT = 'Poyraz'
    logic: IF START-DATE = D'2025-04-01' THRU D'2025-04-30' THEN ACCEPT
    worksheet:
      - { field: YACHT, seq: 1, sort: C1, heading: Yacht }
      - { field: START-DATE, seq: 2, heading: From }
      - { field: END-DATE, seq: 3, heading: To }
      - { field: DESTINATION, seq: 4, heading: Destination }
      - { field: WEEKS, seq: 5, heading: Weeks, functions: [SUM] }`),
    'Fee (all)': reportOf(`${DEMO}
  - name: ACROSS
    file: SKIPPERS
    selection: SURNAME = 'Bojström' OR= 'Luffington'
    worksheet:
      - { field: SURNAME, seq: 1, heading: Surname }
      - { field: FEE, seq: 2, heading: Fee, occurrences: 3, direction: across, functions: [SUM] }`),
    'Base: Lefkada': reportOf(`${DEMO}
  - name: CARDS
    file: SKIPPERS
    type: vertical
    selection: SURNAME = 'Luffington'
    worksheet:
      - { field: BASE, sort: C1, heading: Base }
      - { field: SURNAME, seq: 1, heading: Surname }
      - { field: LANGUAGES, seq: 2, heading: Languages, direction: across }
      - { field: YEAR, seq: 3, heading: Year }
      - { field: WEEKS, seq: 4, heading: Weeks }
      - { field: FEE, seq: 5, heading: Fee €, functions: [SUM] }`),
  },
};
