fanfold: 1
files: { ORDERS: orders.csv }
transactions:
  - name: BY-REGION
    file: ORDERS
    worksheet:
      - { field: REGION, seq: 1, sort: C1 }
      - { field: NET, define: N7.2, seq: 2, functions: [SUM] }
      - { field: SINCE, define: D, input: true, default: 2025-01-01 }
    selection: DAY >= SINCE
    calculation: NET = QTY * PRICE
