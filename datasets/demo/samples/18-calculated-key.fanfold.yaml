fanfold: 1
title: Cruises of 2024 at the rates of 2025
note: |
  A lookup can start from a **calculated field**. For that, the calculation comes first in the processing sequence.
  The price code `S41-24M` holds a type, a year and a season. Two subfields cut it apart, and the calculation
  puts it together again with the next year.
files:
  CRUISES: ../data/cruises.csv
  PRICES: ../data/prices.csv
transactions:
  - name: NEXT-YEAR
    file: CRUISES
    lookups:
      - { file: PRICES, from: NEW-CODE, to: PRICE-CODE }
    worksheet:
      - { field: START-DATE, seq: 1, heading: Start }
      - { field: DESTINATION, seq: 2, heading: Destination }
      - { field: CRUISES.PRICE-CODE, seq: 3, heading: Code }
      - { field: TYPE-PART, define: A3, of: CRUISES.PRICE-CODE }
      - { field: SEASON-PART, define: A1, of: CRUISES.PRICE-CODE, offset: 6 }
      - { field: NEW-CODE, define: A7, seq: 4, heading: New code }
      - { field: WEEKLY-RATE, seq: 5, heading: New rate €, functions: [AVG] }
    selection: START-DATE = D'2024-05-01' THRU D'2024-05-15'
    calculation: NEW-CODE = TYPE-PART | '-25' | SEASON-PART
    options: { sequence: CFLASU }
