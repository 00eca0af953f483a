fanfold: 1
title: Charter income by base and year
note: |
  `chart: bar` draws a summary's first sum. The outer control field lies along the axis, and the inner one gives
  the colours. In the **Chart** cell, stack the bars or draw the count, and point at a bar to read its value.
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
      - { field: START-DATE, seq: 2, sort: C2, breakOn: year, heading: Year }
      - { field: CONTRACT-ID, seq: 3, heading: Contracts, functions: [CNT] }
      - { field: PRICE, seq: 4, heading: Price €, decimals: 0, functions: [SUM] }
    chart: bar
