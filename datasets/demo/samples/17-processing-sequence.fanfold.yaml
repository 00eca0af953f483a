fanfold: 1
title: Unpaid contracts, the dearest first
note: |
  The **processing sequence** can put the sort before the calculation. Then a running balance follows
  the report's order. Usually the calculation comes first, and runs in the order of the file. Move
  the stages under **Options**, and watch the last two columns.
files:
  CONTRACTS: ../data/contracts.csv
transactions:
  - name: UNPAID
    file: CONTRACTS
    worksheet:
      - { field: CONTRACT-ID, seq: 1, heading: Contract }
      - { field: PRICE, seq: 2, sort: SD1, heading: Price € }
      - { field: OWED, define: N7.2, seq: 3, heading: Owed €, functions: [SUM] }
      - { field: RANK, define: N3, carry: true, seq: 4, heading: Rank }
      - { field: BALANCE, define: N7.2, carry: true, seq: 5, heading: Owed so far € }
    selection: PAID = 0
    calculation: |
      OWED = PRICE - DISCOUNT
      RANK = RANK + 1
      BALANCE = BALANCE + OWED
    options: { sequence: FSCLAU }
