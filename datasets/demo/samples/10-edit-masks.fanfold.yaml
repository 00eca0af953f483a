fanfold: 1
title: The first twelve contracts
note: |
  An **edit mask** is a picture of the printed value. `9` is a digit, `Z` a digit that is blank while
  it is a leading zero, and a first character such as `*` fills those blanks. In a date, `N` spells
  the day and `L` the month.
files:
  CONTRACTS: ../data/contracts.csv
transactions:
  - name: MASKS
    file: CONTRACTS
    options: { limit: 12 }
    worksheet:
      - { field: CONTRACT-ID, seq: 1, heading: Contract, mask: "99/999" }
      - { field: BOOKED, seq: 2, heading: Booked, mask: "NNN^DD^LLL^YYYY" }
      - { field: PRICE, seq: 3, heading: Price, mask: "ZZ,ZZ9^€", functions: [SUM] }
      - { field: REBATE, define: N5.2, seq: 4, heading: Discount, mask: "Z,ZZ9.99-", functions: [SUM] }
      - { field: PAID, seq: 5, heading: Paid, mask: "*EUR^ZZ,ZZ9.99" }
    calculation: |
      REBATE = 0 - DISCOUNT
