fanfold: 1
title: Skippers' record cards
note: |
  A vertical list gives each field a line, so it suits records with many fields. The members of a periodic group make
  a small table, and `direction: across` keeps a field's occurrences on one line. A record stays whole on its page.
files:
  SKIPPERS: ../data/skippers.json
transactions:
  - name: CARDS
    file: SKIPPERS
    type: vertical
    worksheet:
      - { field: BASE, sort: C1, heading: Base }
      - { field: SURNAME, seq: 1, sort: S2, heading: Surname }
      - { field: FIRST-NAME, seq: 2, heading: First name }
      - { field: LICENCE, seq: 3, heading: Licence }
      - { field: LANGUAGES, seq: 4, heading: Languages, direction: across }
      - { field: YEAR, seq: 5, heading: Year }
      - { field: WEEKS, seq: 6, heading: Weeks, functions: [SUM] }
      - { field: FEE, seq: 7, heading: Fee €, functions: [SUM, MAX] }
    selection: BASE = 'Split' OR= 'Lefkada'
