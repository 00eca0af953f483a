fanfold: 1
title: The ten best customers
note: |
  A transaction can **read another** as its file. `SPENDING` totals the contracts by customer. Read
  as a file, that summary has one record for each customer, with the fields `CUSTOMER-ID`,
  `PRICE-CNT` and `PRICE-SUM`. `BEST` sorts those records and keeps the `top` ten. The input
  `SINCE` belongs to `SPENDING`, and so to every report that reads it.
files:
  CONTRACTS: ../data/contracts.csv
  PEOPLE: ../data/people.csv
transactions:
  - name: SPENDING
    title: What each customer has booked
    file: CONTRACTS
    level: summary
    selection: BOOKED >= SINCE
    worksheet:
      - { field: CUSTOMER-ID, seq: 1, sort: C1, heading: Customer }
      - { field: PRICE, seq: 2, heading: Booked €, functions: [CNT, SUM] }
      - { field: SINCE, define: D, input: true, default: 2024-01-01 }
  - name: BEST
    file: SPENDING
    lookups:
      - { file: PEOPLE, from: CUSTOMER-ID, to: PERSON-ID }
    worksheet:
      - { field: SURNAME, seq: 1, heading: Surname }
      - { field: FIRST-NAME, seq: 2, heading: First name }
      - { field: CITY, seq: 3, heading: City }
      - { field: PRICE-CNT, seq: 4, heading: Contracts, functions: [SUM] }
      - { field: PRICE-SUM, seq: 5, sort: SD1, functions: [SUM] }
    options: { top: 10 }
