fanfold: 1
title: Groups and totals without columns
files:
  FUEL:
    csv: |
      BASE,DAY,YACHT,LITRES
      Split,2025-05-30,Bura,80
      Split,2025-06-02,Maestral,1120
      Palma,2025-06-03,海風,45
transactions:
  - name: FUEL
    file: FUEL
    worksheet:
      - { field: BASE, sort: C1 }
      - { field: DAY, seq: 1, sort: C2, breakOn: month }
      - { field: YACHT, seq: 2 }
      - { field: LITRES, functions: [SUM] }
