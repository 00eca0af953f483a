fanfold: 1
title: Fleet notes for Le Marin and Palma
note: |
  `seq: 1A` and `1B` **stack** two fields in one column. `T1` gives a long **text field** a line of
  its own, which takes no room when the field is empty.
files:
  YACHTS: ../data/yachts.csv
transactions:
  - name: NOTES
    file: YACHTS
    selection: BASE = 'Le Marin' OR= 'Palma'
    worksheet:
      - { field: YACHT, seq: 1A, heading: Yacht }
      - { field: TYPE, seq: 1B, heading: Type }
      - { field: BASE, seq: 2, heading: Base }
      - { field: BUILT, seq: 3, heading: Built }
      - { field: LENGTH, seq: 4A, heading: Metres }
      - { field: BERTHS, seq: 4B, heading: Berths }
      - { field: REMARKS, seq: T1 }
