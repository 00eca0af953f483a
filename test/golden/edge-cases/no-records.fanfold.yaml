fanfold: 1
title: Overdue invoices
files:
  INVOICES:
    csv: |
      CUSTOMER,DUE
      Gybewell,0.00
transactions:
  - name: OVERDUE
    file: INVOICES
    selection: DUE > 0
    worksheet:
      - { field: CUSTOMER, seq: 1, sort: C1 }
      - { field: DUE, seq: 2, functions: [SUM] }
