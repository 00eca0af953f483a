fanfold: 1
title: Kept orders
note: A notebook with the keys that need a store.
files:
  KEPT: { userFile: KEPT }
  CHANGES: { userFile: KEPT, log: true }
transactions:
  - name: RAISE
    file: KEPT
    maintenance: update-multiple
    log: true
    selection: REGION = 'North'
    calculation: AMOUNT = AMOUNT + 1
    worksheet:
      - { field: SELLER, seq: 1, displayOnly: true }
      - { field: AMOUNT, seq: 2, required: true, functions: [SUM] }
  - name: KEEP
    file: KEPT
    selection: AMOUNT > 10
    worksheet:
      - { field: SELLER, seq: 1 }
      - { field: AMOUNT, seq: 2 }
    destination: { userFile: LARGE, mode: replace, unique: [SELLER], description: The large orders }
  - name: RECORDS
    file: KEPT
  - name: LOG
    file: CHANGES
    note: Without WHEN, which prints in the server's time zone.
    worksheet:
      - { field: USER, seq: 1 }
      - { field: ACTION, seq: 2 }
      - { field: TRANSACTION, seq: 3 }
      - { field: CHANGE, seq: 4 }
      - { field: RECORD, seq: 5 }
      - { field: FIELD, seq: 6 }
      - { field: BEFORE, seq: 7 }
      - { field: AFTER, seq: 8 }
  - name: STATEMENTS
    file: KEPT
    calculation: EMAIL = 'desk@example.com'
    worksheet:
      - { field: SELLER, seq: 1, sort: C1 }
      - { field: AMOUNT, seq: 2, functions: [SUM] }
      - { field: EMAIL, define: A30 }
    burst: { per: SELLER, to: EMAIL, fileName: 'statement-{SELLER}' }
    destination: { name: MAIL, to: [copy@example.com], subject: 'For {SELLER}', message: 'You sold {SUM(AMOUNT)}.' }
