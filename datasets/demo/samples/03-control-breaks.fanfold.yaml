fanfold: 1
title: Summer charters by base and yacht
note: |
  `sort: C1` and `C2` make **control breaks**: a group for each base, and within it one for each
  yacht. `functions` print under every group, and once more as the grand total.
files:
  CONTRACTS: ../data/contracts.csv
  CRUISES: ../data/cruises.csv
  YACHTS: ../data/yachts.csv
transactions:
  - name: CHARTERS
    file: CONTRACTS
    lookups:
      - { file: CRUISES, from: CRUISE-ID, to: CRUISE-ID }
      - { file: YACHTS, from: YACHT-ID, to: YACHT-ID }
    selection: START-DATE = D'2025-06-21' THRU D'2025-08-02'
    worksheet:
      - { field: BASE, seq: 1, sort: C1, heading: Base }
      - { field: YACHT, seq: 2, sort: C2, heading: Yacht }
      - { field: START-DATE, seq: 3, sort: S3, heading: Start }
      - { field: DESTINATION, seq: 4, heading: Destination }
      - { field: WEEKS, seq: 5, heading: Weeks, functions: [SUM] }
      - { field: PRICE, seq: 6, heading: Price €, functions: [SUM] }
      - { field: DISCOUNT, seq: 7, heading: Discount €, functions: [SUM], printZero: false }
      - { field: PAID, seq: 8, heading: Paid €, functions: [SUM] }
