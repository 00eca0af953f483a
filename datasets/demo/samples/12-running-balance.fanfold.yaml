fanfold: 1
title: Account of Mainsheet & Muddle Ltd
note: |
  A user field starts each record at zero, unless it has `carry: true`. Then it keeps its last value,
  which makes a **running balance**. The calculation runs before any sort, so it follows the order of
  the file.
files:
  CONTRACTS: ../data/contracts.csv
transactions:
  - name: ACCOUNT
    file: CONTRACTS
    selection: AGENCY-ID = 11 AND BOOKED >= D'2025-01-01'
    worksheet:
      - { field: BOOKED, seq: 1, heading: Booked }
      - { field: CONTRACT-ID, seq: 2, heading: Contract }
      - { field: CHARGED, define: N7.2, seq: 3, heading: Charged €, functions: [SUM] }
      - { field: PAID, seq: 4, heading: Paid €, functions: [SUM] }
      - { field: BALANCE, define: N7.2, carry: true, seq: 5, heading: Balance € }
    calculation: |
      CHARGED = PRICE - DISCOUNT
      BALANCE = BALANCE + CHARGED - PAID
