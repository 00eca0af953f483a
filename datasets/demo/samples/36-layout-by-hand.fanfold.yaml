fanfold: 1
title: What August's guests still owe
note: |
  A `layout` says where things print, one item a line. Here the group's header, the list and its footer are
  **designed**, and the rest still follows the worksheet: the headings and the grand total line up with the new columns.
  `when` prints a debt in red, on a total too, and the remark has a line only where there is one.
files:
  CONTRACTS: ../data/contracts.csv
  CRUISES: ../data/cruises.csv
  YACHTS: ../data/yachts.csv
transactions:
  - name: BALANCES
    file: CONTRACTS
    lookups:
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
      - { file: YACHTS, from: YACHT-ID, to: YACHT-ID }
    selection: START-DATE = D'2025-08-01' THRU D'2025-08-31'
    worksheet:
      - { field: BASE, seq: 1, sort: C1, heading: Base }
      - { field: START-DATE, seq: 2, sort: S2, heading: Start }
      - { field: YACHT, seq: 3, heading: Yacht }
      - { field: PAID, seq: 4, heading: Paid €, functions: [SUM] }
      - { field: BALANCE, define: N7.2, seq: 5, heading: Balance €, functions: [SUM] }
    calculation: BALANCE = PAID + DISCOUNT - PRICE
    layout:
      headers:
        1:
          - { text: '{BASE}: {CNT(YACHT)} charters, the last on {OLD(START-DATE):DD.MM.}', color: blue }
      list:
        - { field: START-DATE, column: 3 }
        - { field: YACHT, length: 30 }
        - { field: PAID, column: 48, length: 12 }
        - { field: BALANCE, column: 62, length: 11, printZero: false, when: [{ if: BALANCE < 0, color: red }] }
        - { line: 2, column: 15, text: 'Asked for: {REQUESTS?}', style: aside, italic: true }
      footers:
        1:
          - { rule: thin, column: 48 }
          - { line: 2, text: 'All of {BASE}' }
          - { field: PAID, function: SUM }
          - { field: BALANCE, function: SUM, when: [{ if: BALANCE < 0, color: red }] }
      pageFooter:
        - { text: 'Printed on {*DATX}', align: center }
      carryForward: grand
      continued: true
