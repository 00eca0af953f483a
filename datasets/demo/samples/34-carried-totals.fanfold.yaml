fanfold: 1
title: Sales ledger by agency
note: |
  `carryForward` takes an account's sums from the foot of one page to the top of the next. With `continued`, the
  account's header comes again there. The list shows negative balances in red, and the totals follow its columns.
files:
  CONTRACTS: ../data/contracts.csv
  COMPANIES: ../data/companies.csv
transactions:
  - name: LEDGER
    file: CONTRACTS
    lookups:
      - { file: COMPANIES, from: AGENCY-ID, to: COMPANY-ID, required: true }
    worksheet:
      - { field: COMPANY, sort: C1, heading: Agency }
      - { field: BOOKED, seq: 1, sort: S2, heading: Booked }
      - { field: CONTRACT-ID, seq: 2, heading: Contract }
      - { field: PRICE, seq: 3, heading: Price €, functions: [SUM] }
      - { field: DISCOUNT, seq: 4, heading: Discount €, printZero: false, functions: [SUM] }
      - { field: PAID, seq: 5, heading: Paid €, functions: [SUM] }
      - { field: BALANCE, define: N7.2, seq: 6, heading: Balance €, functions: [SUM] }
    selection: AGENCY-ID = 11 THRU 13
    calculation: |
      BALANCE = PAID + DISCOUNT - PRICE
    layout:
      look: ledger
      carryForward: 1
      continued: true
      list:
        - { line: 1, column: 1, field: BOOKED, length: 10 }
        - { line: 1, column: 13, field: CONTRACT-ID, length: 8 }
        - { line: 1, column: 38, field: PRICE, length: 10 }
        - { line: 1, column: 50, field: DISCOUNT, length: 10 }
        - { line: 1, column: 62, field: PAID, length: 10 }
        - { line: 1, column: 74, field: BALANCE, length: 10, when: [{ if: BALANCE < 0, color: red }] }
      pageFooter:
        - { line: 1, column: 1, text: Larkwater Charters · amounts owed to us are negative, length: 83, align: center, style: note }
