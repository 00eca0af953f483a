fanfold: 1
title: Bookings of January 2025
note: |
  A **lookup** fetches the *first* matching record of another file. With no match its fields stay
  empty, as the agency does for a direct booking. Two of these files have a `COUNTRY`, so the
  worksheet says which one it means.
files:
  CONTRACTS: ../data/contracts.csv
  PEOPLE: ../data/people.csv
  COMPANIES: ../data/companies.csv
transactions:
  - name: BOOKINGS
    file: CONTRACTS
    lookups:
      - { file: PEOPLE, from: CUSTOMER-ID, to: PERSON-ID }
      - { file: COMPANIES, from: AGENCY-ID, to: COMPANY-ID }
    selection: BOOKED = D'2025-01-01' THRU D'2025-01-31'
    worksheet:
      - { field: BOOKED, seq: 1, heading: Booked }
      - { field: SURNAME, seq: 2, heading: Customer }
      - { field: PEOPLE.COUNTRY, seq: 3, heading: Country }
      - { field: COMPANY, seq: 4, heading: Agency }
      - { field: PRICE, seq: 5, heading: Price €, functions: [SUM] }
