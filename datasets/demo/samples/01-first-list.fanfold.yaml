fanfold: 1
title: The Larkwater fleet
note: |
  A **transaction** reads a file, and its **worksheet** says what to print. `seq` puts the fields in
  order from left to right, and `sort: S1` sorts by one of them.
files:
  YACHTS: ../data/yachts.csv
transactions:
  - name: FLEET
    file: YACHTS
    worksheet:
      - { field: YACHT, seq: 1, sort: S1 }
      - { field: TYPE, seq: 2 }
      - { field: BASE, seq: 3 }
      - { field: BUILT, seq: 4 }
      - { field: LENGTH, seq: 5 }
      - { field: BERTHS, seq: 6 }
