fanfold: 1
title: Charter income by quarter
note: |
  Without `ranges`, a table has a column for each value, here each quarter. The outer control field gets subtotals.
  Change the quarter to a month, and the columns go on over further pages.
files:
  CONTRACTS: ../data/contracts.csv
  CRUISES: ../data/cruises.csv
  YACHTS: ../data/yachts.csv
transactions:
  - name: QUARTERS
    file: CONTRACTS
    lookups:
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
      - { file: YACHTS, from: YACHT-ID, to: YACHT-ID }
    type: tabular
    worksheet:
      - { field: BASE, heading: Base }
      - { field: BERTHS, heading: Berths }
      - { field: START-DATE, heading: Start }
      - { field: PRICE, heading: Price €, decimals: 0 }
    tabular:
      control:
        - { field: BASE }
        - { field: BERTHS, increment: 4, from: 1 }
      analyze: PRICE
      functions: [SUM]
      across: { field: START-DATE, breakOn: quarter }
