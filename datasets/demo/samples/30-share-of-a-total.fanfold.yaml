fanfold: 1
title: Each yacht's share of the berths at its base
note: |
  A record cannot see the total of its own group, because that is only known at the group's end.
  So one transaction works out the totals, and the next **looks them up**: `BASES` has a record
  for each base, and `SHARES` finds `BERTHS-SUM` there for each yacht.
files:
  YACHTS: ../data/yachts.csv
transactions:
  - name: BASES
    title: Berths at each base
    file: YACHTS
    level: summary
    worksheet:
      - { field: BASE, seq: 1, sort: C1, heading: Base }
      - { field: BERTHS, seq: 2, heading: Berths, functions: [SUM] }
  - name: SHARES
    file: YACHTS
    lookups:
      - { file: BASES, from: BASE, to: BASE }
    worksheet:
      - { field: BASE, seq: 1, sort: C1, heading: Base }
      - { field: YACHT, seq: 2, heading: Yacht }
      - { field: BERTHS, seq: 3, sort: SD2, heading: Berths, functions: [SUM] }
      - { field: SHARE, define: N3.8, seq: 4, heading: Share %, decimals: 1, functions: { 1: [SUM] } }
    calculation: |
      ROUNDED SHARE = BERTHS / BERTHS-SUM * 100
