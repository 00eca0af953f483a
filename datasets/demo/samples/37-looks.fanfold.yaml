fanfold: 1
title: Yacht prices on green-bar paper
note: |
  `layout` names a **look**: `business`, `ledger` or `greenbar`. A look changes the type, the rules and the
  paper, on screen, in the PDF and in HTML. Try the other two: `ledger` gets more lines on a page.
files:
  PRICES: ../data/prices.csv
transactions:
  - name: PRICES
    file: PRICES
    selection: YEAR = 2025
    layout: greenbar
    worksheet:
      - { field: TYPE, seq: 1, sort: C1, heading: Type }
      - { field: SEASON, seq: 2, heading: Season }
      - { field: WEEKLY-RATE, seq: 3, heading: Rate €, functions: [AVG] }
      - { field: CLEANING, seq: 4, heading: Cleaning €, functions: [AVG] }
