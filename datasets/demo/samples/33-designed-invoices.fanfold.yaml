fanfold: 1
title: Invoices to agencies
note: |
  A list becomes an invoice run once its group has a designed header and footer. `restartPages` starts each agency
  on a page numbered 1. The headings were moved into the group's header, so that they print under the address.
files:
  CONTRACTS: ../data/contracts.csv
  CRUISES: ../data/cruises.csv
  COMPANIES: ../data/companies.csv
transactions:
  - name: INVOICES
    file: CONTRACTS
    lookups:
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
      - { file: COMPANIES, from: AGENCY-ID, to: COMPANY-ID }
    worksheet:
      - { field: COMPANY, sort: C1 }
      - { field: CONTRACT-ID, seq: 1, heading: Contract }
      - { field: START-DATE, seq: 2, sort: S2, heading: Departure, mask: DD LLL YYYY }
      - { field: DESTINATION, seq: 3, heading: Cruise to }
      - { field: NET, define: N5.2, seq: 4, heading: Net price € }
      - { field: PAID, seq: 5, heading: Paid € }
      - { field: DUE, define: N5.2, seq: 6, heading: Due € }
    selection: AGENCY-ID = 11 THRU 12 AND START-DATE >= D'2024-10-01'
    calculation: |
      NET = PRICE - DISCOUNT
      DUE = NET - PAID
    layout:
      title:
        lines: 6
        items:
          - { line: 1, column: 1, logo: ../data/logo.png, length: 8, height: 4 }
          - { line: 2, column: 11, text: Larkwater Charters, length: 30, style: title }
          - { line: 3, column: 11, text: "3 Chandlers' Quay, Plymouth", style: note }
          - { line: 3, column: 53, text: "Page {*PAGE-NUMBER} of {*PAGE-COUNT}", length: 20, align: right, style: note }
      header: []
      headers:
        1:
          restartPages: true
          items:
            - { line: 1, column: 1, field: COMPANY, length: 28, bold: true }
            - { line: 1, column: 53, text: "Invoice {*DATX:YYYY}-{AGENCY-ID}", length: 20, align: right }
            - { line: 2, column: 1, text: "{CITY}, {COUNTRY}", length: 24, style: plain }
            - { line: 2, column: 53, text: "{*DATX:ZD L(9) YYYY}", length: 20, align: right, style: plain }
            - { line: 5, column: 1, heading: CONTRACT-ID, length: 8 }
            - { line: 5, column: 11, heading: START-DATE, length: 11 }
            - { line: 5, column: 24, heading: DESTINATION, length: 11 }
            - { line: 5, column: 40, heading: NET, length: 11 }
            - { line: 5, column: 53, heading: PAID, length: 9 }
            - { line: 5, column: 64, heading: DUE, length: 9 }
            - { line: 6, column: 1, rule: thick, length: 72 }
      footers:
        1:
          - { line: 1, column: 1, rule: thin }
          - { line: 2, column: 36, text: Amount due in euros }
          - { line: 2, column: 60, field: DUE, function: SUM, length: 13, when: [{ if: DUE < 0, color: red }] }
          - { line: 4, column: 1, text: "Please pay within 30 days, and quote the invoice's number.", style: plain }
      pageFooter:
        - { line: 1, column: 1, text: Larkwater Charters · accounts@example.com, length: 72, align: center, style: note }
    options: { lineSize: 72 }
