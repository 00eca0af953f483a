fanfold: 1
title: Charter income by yacht and month
note: |
  Two years of months do not fit on one sheet, so the columns go on over further pages, each with the bases and
  yachts again. The title and the page footer are designed, and the **Table** cell lays out the rest.
files:
  CONTRACTS: ../data/contracts.csv
  CRUISES: ../data/cruises.csv
  YACHTS: ../data/yachts.csv
transactions:
  - name: MONTHS
    file: CONTRACTS
    type: tabular
    lookups:
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
      - { file: YACHTS, from: YACHT-ID, to: YACHT-ID }
    worksheet:
      - { field: BASE, heading: Base }
      - { field: YACHT, heading: Yacht }
      - { field: START-DATE, heading: Start }
      - { field: PRICE, heading: Price €, decimals: 0 }
    tabular:
      control:
        - { field: BASE }
        - { field: YACHT }
      analyze: PRICE
      functions: [SUM]
      across: { field: START-DATE, breakOn: month }
    layout:
      title:
        lines: 3
        items:
          - { line: 1, column: 1, text: Charter income by yacht and month, length: 120, style: title }
          - { line: 1, column: 123, text: "{*DATX} {*TIMX:HH:II}, page {*PAGE-NUMBER} of {*PAGE-COUNT}", length: 33, align: right, style: note }
          - { line: 2, column: 1, text: Seasons 2024 and 2025, length: 155, style: note }
      pageFooter:
        - { line: 1, column: 1, text: "Larkwater Charters · list prices before discounts, by the month of departure", length: 155, align: center, style: note }
