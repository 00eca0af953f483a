fanfold: 1
title: Prices for 2025 with cleaning and tax
note: |
  `define` makes a **user field**, and the **calculation** fills it for each record. The arithmetic
  is exact. Storing a result cuts its surplus decimals, unless the line starts with `ROUNDED`. A
  minus needs a blank on each side.
files:
  PRICES: ../data/prices.csv
transactions:
  - name: PRICE-LIST
    file: PRICES
    selection: YEAR = 2025
    worksheet:
      - { field: TYPE, seq: 1, heading: Type, suppressIdentical: true }
      - { field: SEASON, seq: 2, heading: Season }
      - { field: WEEKLY-RATE, seq: 3, heading: Rate }
      - { field: CLEANING, seq: 4, heading: Cleaning }
      - { field: TAX, define: N5.2, seq: 5, heading: Tax 13% }
      - { field: WEEK, define: N5.2, seq: 6, heading: A week }
      - { field: NIGHT, define: N5.2, seq: 7, heading: A night }
    calculation: |
      ROUNDED TAX = (WEEKLY-RATE + CLEANING) * 0.13
      WEEK = WEEKLY-RATE + CLEANING + TAX
      ROUNDED NIGHT = WEEK / 7
