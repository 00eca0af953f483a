fanfold: 1
title: Payments in words
note: |
  A **user exit** is a program that the run calls with some of its fields. Here one drops the weekend's
  bookings, and another writes each amount in words. The notebook only names them: their code is in the
  folder that Fanfold was started with, `--exits datasets/demo/exits`.
files:
  CONTRACTS: ../data/contracts.csv
transactions:
  - name: PAYMENTS
    file: CONTRACTS
    selection: BOOKED = D'2025-01-01' THRU D'2025-01-21'
    worksheet:
      - { field: BOOKED, seq: 1, heading: Booked, mask: NNN DD.MM.YYYY }
      - { field: CONTRACT-ID, seq: 2, heading: Contract }
      - { field: PAID, seq: 3, heading: Paid €, functions: [SUM] }
      - { field: WORDS, define: A, seq: 4, heading: In words }
    exits:
      - { name: weekdays-only, place: before-calculation, parameters: [BOOKED] }
      - { name: in-words, place: before-output, parameters: [PAID, WORDS] }
