fanfold: 1
title: Our skippers
note: |
  A **repeating field** prints all its occurrences, down or across. `NAME` is a group, which prints
  its fields in turn. `YEAR`, `FEE` and `BONUS` belong to the periodic group `SEASONS`, so their lines
  stay level, and `BONUS` repeats again within each season. Under **Def**, choose which occurrences print.
files:
  SKIPPERS:
    path: ../data/skippers.json
    fields:
      - { name: FIRST-NAME, heading: First name }
      - { name: SURNAME, heading: Surname }
transactions:
  - name: SEASONS
    file: SKIPPERS
    worksheet:
      - { field: NAME, seq: 1 }
      - { field: LANGUAGES, seq: 2, occurrences: 2, direction: across, heading: Speaks }
      - { field: YEAR, seq: 3, heading: Season }
      - { field: FEE, seq: 4, heading: Fee €, functions: [SUM] }
      - { field: BONUS, seq: 5, heading: Bonus €, functions: [SUM] }
