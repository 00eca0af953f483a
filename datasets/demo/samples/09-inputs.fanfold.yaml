fanfold: 1
title: Yachts for a party
note: |
  An **input field** gets its value when the report runs, or else takes its `default`. Try `--input
  PARTY=10 --input HARBOUR=Split` on the command line, or `input.PARTY=10` in a URL.
files:
  YACHTS: ../data/yachts.csv
transactions:
  - name: CHOICE
    file: YACHTS
    selection: BASE = HARBOUR AND BERTHS >= PARTY
    worksheet:
      - { field: HARBOUR, define: A20, input: true, default: Lefkada }
      - { field: PARTY, define: N2, input: true, default: 6 }
      - { field: YACHT, seq: 1, heading: Yacht }
      - { field: TYPE, seq: 2, heading: Type }
      - { field: BUILT, seq: 3, heading: Built }
      - { field: BERTHS, seq: 4, sort: S1, heading: Berths }
