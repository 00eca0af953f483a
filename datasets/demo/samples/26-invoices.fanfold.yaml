fanfold: 1
title: An invoice run
note: |
  With a control break, there is one letter for each group. `{TABLE}` prints the group's records as the worksheet
  lays them out, and a function such as `{SUM(DUE)}` covers that group alone.
files:
  CONTRACTS: ../data/contracts.csv
  CRUISES: ../data/cruises.csv
  PEOPLE: ../data/people.csv
transactions:
  - name: INVOICES
    file: CONTRACTS
    type: letter
    lookups:
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
      - { file: PEOPLE, from: CUSTOMER-ID, to: PERSON-ID }
    worksheet:
      - { field: CUSTOMER-ID, sort: C1 }
      - { field: CONTRACT-ID, seq: 1, heading: Contract }
      - { field: START-DATE, seq: 2, sort: S2, heading: Departure, mask: DD LLL YYYY }
      - { field: DESTINATION, seq: 3, heading: Cruise to }
      - { field: WEEKS, seq: 4, heading: Weeks }
      - { field: PRICE, seq: 5, heading: Price € }
      - { field: DUE, define: N7.2 }
      - { field: PAY-BY, define: D }
    selection: CUSTOMER-ID >= 1167
    calculation: |
      DUE = PRICE - DISCOUNT - PAID
      PAY-BY = *DATX + 30
    logic: |
      IF DUE <= 0 THEN REJECT
    letter:
      text: |
        # Larkwater Charters
        ---

        | | |
        | :-- | --: |
        | **{FIRST-NAME} {SURNAME}** | Invoice **{*DATX:YYYY}-{CUSTOMER-ID}** |
        | {CITY} | {*DATX:ZD L(9) YYYY} |
        | {COUNTRY} | |

        ## Invoice

        Dear {FIRST-NAME} {SURNAME},

        Thank you for sailing with us. These bookings are not yet paid in full:

        {TABLE}

        | | |
        | --: | --: |
        | Price of the cruises | {SUM(PRICE)} |
        | Less discounts | {SUM(DISCOUNT)?} |
        | Less payments received | {SUM(PAID)?} |
        | **Amount due** | **€ {SUM(DUE)}** |

        Please pay by **{PAY-BY:ZD L(9) YYYY}**, and quote the invoice's number. If your payment
        has crossed with this letter, there is nothing more to do.

        Kind regards,
        *The accounts office*
      footer: |
        ---
        Larkwater Charters · 3 Chandlers' Quay, Plymouth · accounts@example.com
