fanfold: 1
title: The fleet by base and length
note: |
  A table puts one field down the page and another across it. Each of the `ranges` is a column, with both of its ends
  in it, and `"*"` leaves an end open. Each function takes a line. Make two ranges overlap, or leave a gap, and see
  what the report says.
files:
  YACHTS: ../data/yachts.csv
transactions:
  - name: FLEET
    file: YACHTS
    type: tabular
    worksheet:
      - { field: BASE, heading: Base }
      - { field: LENGTH, heading: Length in metres }
      - { field: BERTHS, heading: Berths }
    tabular:
      control:
        - { field: BASE }
      analyze: BERTHS
      functions: [CNT, SUM, MAX]
      across: LENGTH
      ranges:
        - ["*", 11.99]
        - [12, 13.99]
        - [14, "*"]
