fanfold: 1
title: Cruises and their year's rates
note: |
  A **partial link** uses some characters of its key, and a **prefix** link matches all that start with them.
  `S41-24` finds the three seasons of that type and year, so each cruise comes three times. With the **outer loop**,
  under **Options**, its weeks still count once in the total.
files:
  CRUISES: ../data/cruises.csv
  PRICES: ../data/prices.csv
transactions:
  - name: RATES
    file: CRUISES
    link: { file: PRICES, from: PRICE-CODE, to: PRICE-CODE, positions: [1, 6], prefix: true }
    worksheet:
      - { field: CRUISE-ID, seq: 1, heading: Cruise, suppressIdentical: true }
      - { field: CRUISES.PRICE-CODE, seq: 2, heading: Booked as }
      - { field: WEEKS, seq: 3, heading: Weeks, functions: [SUM] }
      - { field: PRICES.PRICE-CODE, seq: 4, heading: Price code }
      - { field: SEASON, seq: 5, heading: Season }
      - { field: WEEKLY-RATE, seq: 6, heading: Rate € }
    selection: START-DATE < D'2024-01-14'
    options: { outerLoop: true }
