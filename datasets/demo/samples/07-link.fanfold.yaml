fanfold: 1
title: Spring cruises from Göcek
note: |
  A **link** joins each record to *every* matching record of a second file: here, a yacht to its
  cruises. A yacht with no cruise is left out.
files:
  YACHTS: ../data/yachts.csv
  CRUISES: ../data/cruises.csv
transactions:
  - name: SAILINGS
    file: YACHTS
    link: { file: CRUISES, from: YACHT-ID, to: YACHT-ID }
    selection: BASE = 'Göcek' AND START-DATE = D'2025-04-01' THRU D'2025-06-30'
    worksheet:
      - { field: YACHT, seq: 1, sort: C1, heading: Yacht }
      - { field: START-DATE, seq: 2, heading: From }
      - { field: END-DATE, seq: 3, heading: To }
      - { field: DESTINATION, seq: 4, heading: Destination }
      - { field: WEEKS, seq: 5, heading: Weeks, functions: [SUM] }
