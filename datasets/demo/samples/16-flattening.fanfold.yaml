fanfold: 1
title: Skippers' fees by season
note: |
  **Flattening** makes a record of each occurrence, so that a repeating field can be sorted and grouped.
  Here each skipper becomes a record for each season. A skipper without a season would stay as one record,
  which the logic rejects. The setting is under **Options**.
files:
  SKIPPERS: ../data/skippers.json
transactions:
  - name: FEES
    file: SKIPPERS
    worksheet:
      - { field: YEAR, seq: 1, sort: CD1, heading: Season }
      - { field: FIRST-NAME, seq: 2, heading: First name }
      - { field: SURNAME, seq: 3, sort: S2, heading: Surname }
      - { field: WEEKS, seq: 4, heading: Weeks, functions: [SUM] }
      - { field: FEE, seq: 5, heading: Fee €, functions: [SUM] }
    logic: IF YEAR = EMPTY THEN REJECT
    options: { flatten: before }
