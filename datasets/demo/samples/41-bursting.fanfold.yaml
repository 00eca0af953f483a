fanfold: 1
title: A statement for each customer
note: |
  Bursting makes a document of each group, with its own page numbers and totals. The cell *Burst and send* lists
  them and downloads them as a zip. Run as a job, it would send each to the address in EMAIL, once an administrator
  has defined the destination MAIL.
files:
  CONTRACTS: ../data/contracts.csv
  PEOPLE: ../data/people.csv
  CRUISES: ../data/cruises.csv
transactions:
  - name: STATEMENTS
    title: Your bookings with Larkwater Charters
    file: CONTRACTS
    lookups:
      - { file: PEOPLE, from: CUSTOMER-ID, to: PERSON-ID, required: true }
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
    worksheet:
      - { field: CUSTOMER-ID, sort: C1, heading: Customer }
      - { field: BOOKED, seq: 1, sort: S2, heading: Booked }
      - { field: CONTRACT-ID, seq: 2, heading: Contract }
      - { field: DESTINATION, seq: 3, heading: Cruise to }
      - { field: PRICE, seq: 4, heading: Price €, functions: { 1: [SUM] } }
      - { field: PAID, seq: 5, heading: Paid €, functions: { 1: [SUM] } }
    selection: CUSTOMER-ID < 1060 AND EMAIL NE EMPTY
    burst:
      per: CUSTOMER-ID
      to: EMAIL
      fileName: statement-{CUSTOMER-ID}-{SURNAME}
    destination:
      name: MAIL
      subject: Your statement of {*DATX:L(9) YYYY}
      message: |
        Dear {FIRST-NAME} {SURNAME},

        Your statement is attached. So far you have paid € {SUM(PAID)}.
