fanfold: 1
title: Charter income by base and yacht type
note: |
  `level: summary` leaves the records out. Each group takes one line, and each function gets a column.
files:
  CONTRACTS: ../data/contracts.csv
  CRUISES: ../data/cruises.csv
  YACHTS: ../data/yachts.csv
transactions:
  - name: INCOME
    file: CONTRACTS
    lookups:
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
      - { file: YACHTS, from: YACHT-ID, to: YACHT-ID }
    level: summary
    worksheet:
      - { field: BASE, seq: 1, sort: C1, heading: Base }
      - { field: TYPE, seq: 2, sort: C2, heading: Type }
      - { field: CONTRACT-ID, seq: 3, heading: Contracts, functions: [CNT] }
      - { field: PRICE, seq: 4, heading: Price €, functions: [SUM, AVG, MAX] }
