fanfold: 1
title: What the latest bookings still owe
note: |
  **Interfield arithmetic** calculates in the worksheet: each operand gets an operator, and the result `=`.
  The number after it tells the calculations apart, so the first is `NET = PRICE - DISCOUNT`, and the second
  `OWED = NET - PAID`. Choose **Interfield arithmetic…** under **Func** to see and change them.
files:
  CONTRACTS: ../data/contracts.csv
transactions:
  - name: OWED
    file: CONTRACTS
    worksheet:
      - { field: CONTRACT-ID, seq: 1, heading: Contract }
      - { field: PRICE, seq: 2, heading: Price €, arithmetic: +1 }
      - { field: DISCOUNT, seq: 3, heading: Discount €, arithmetic: -1 }
      - { field: NET, define: N7.2, seq: 4, heading: Net €, arithmetic: =1+2 }
      - { field: PAID, seq: 5, heading: Paid €, arithmetic: -2 }
      - { field: OWED, define: N7.2, seq: 6, heading: Owed €, functions: [SUM], arithmetic: =2 }
    selection: BOOKED >= D'2025-08-01'
