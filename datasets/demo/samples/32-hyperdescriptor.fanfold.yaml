fanfold: 1
title: Yachts by key word
note: |
  A **hyperdescriptor** is a field that an exit derives from others. This one has a value for each word
  of the remarks, so the selection finds whole words in any letter case. Like every exit, it needs its
  folder: `--exits datasets/demo/exits`.
files:
  YACHTS:
    path: ../data/yachts.csv
    descriptors:
      - { name: KEY-WORD, exit: key-words, of: [REMARKS], format: A20 }
transactions:
  - name: FOUND
    file: YACHTS
    selection: KEY-WORD = 'SHALLOW' OR= 'SOLAR'
    worksheet:
      - { field: YACHT, seq: 1, heading: Yacht }
      - { field: BASE, seq: 2, heading: Base }
      - { field: REMARKS, seq: 3, heading: Remarks, length: 50 }
