fanfold: 1
title: Unpaid balances to follow up
note: |
  **Logic** runs after the calculation, so it can test what was calculated. `REJECT` drops a record,
  and `THEN` and `ELSE` set fields.
files:
  CONTRACTS: ../data/contracts.csv
transactions:
  - name: UNPAID
    file: CONTRACTS
    selection: BOOKED < D'2025-04-01'
    worksheet:
      - { field: CONTRACT-ID, seq: 1, heading: Contract }
      - { field: BOOKED, seq: 2, heading: Booked }
      - { field: ACTION, define: A10, seq: 3, heading: Action }
      - { field: PAID, seq: 4, heading: Paid €, functions: [SUM] }
      - { field: DUE, define: N7.2, seq: 5, sort: SD1, heading: Due €, functions: [SUM] }
    calculation: |
      DUE = PRICE - DISCOUNT - PAID
    logic: |
      IF DUE = 0 THEN REJECT
      IF PAID = 0 OR DUE > 5000 THEN ACTION = 'Telephone' ELSE ACTION = 'Write'
