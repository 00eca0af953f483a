fanfold: 1
title: Larger yachts in Split and Lefkada
note: |
  A **selection** picks the records. `OR=` offers another value, `THRU` gives a range with both ends
  in it, and `ST` means "starts with". The selection prints under the title.
files:
  YACHTS: ../data/yachts.csv
transactions:
  - name: LARGER
    file: YACHTS
    selection: BASE = 'Split' OR= 'Lefkada' AND BERTHS = 6 THRU 12 AND NOT TYPE ST 'Ketch'
    worksheet:
      - { field: YACHT, seq: 1, heading: Yacht }
      - { field: TYPE, seq: 2, heading: Type }
      - { field: BASE, seq: 3, heading: Base }
      - { field: BERTHS, seq: 4, sort: SD1, heading: Berths }
