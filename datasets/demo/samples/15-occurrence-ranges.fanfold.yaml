fanfold: 1
title: Earnings of polyglot skippers
note: |
  A **subscript** picks one occurrence or a range. `YEAR(1)` is the first, and `LANGUAGES(2:*)` all from the second on.
  A comparison with a range holds if it holds for any of them. A range that is added to a single field
  is added once for each occurrence, and a range fills another range pair by pair.
files:
  SKIPPERS: ../data/skippers.json
transactions:
  - name: EARNINGS
    file: SKIPPERS
    worksheet:
      - { field: FIRST-NAME, seq: 1, heading: First name }
      - { field: SURNAME, seq: 2, heading: Surname }
      - { field: YEAR(1), seq: 3, sort: S1, heading: Since }
      - { field: RATE, define: N4.2, seq: 4, occurrences: 2, direction: across, heading: Weekly € }
      - { field: EARNED, define: N6.2, seq: 5, heading: Earned €, functions: [SUM] }
    selection: LANGUAGES(2:*) = 'English' OR= 'German' OR= 'French'
    calculation: |
      RATE(1:2) = FEE(1:2) / WEEKS(1:2)
      EARNED = EARNED + FEE(*)
      EARNED = EARNED + BONUS(*,*)
