fanfold: 1
title: Bookings by quarter
note: |
  `breakOn` groups dates by a **period**: `year`, `quarter`, `month`, `week` or `day`. `PERCENT`
  gives each record's **share** of the whole. The share keeps many decimals so that it adds up to
  100, and `decimals` prints only one. `TOT` is the sum so far.
files:
  CONTRACTS: ../data/contracts.csv
transactions:
  - name: QUARTERS
    file: CONTRACTS
    level: summary
    worksheet:
      - { field: BOOKED, seq: 1, sort: C1, breakOn: quarter, heading: Quarter }
      - { field: PRICE, seq: 2, heading: Price €, functions: [SUM, TOT] }
      - { field: SHARE, define: N3.8, seq: 3, heading: Share %, decimals: 1, functions: [SUM] }
    calculation: |
      ROUNDED SHARE = PERCENT(PRICE)
