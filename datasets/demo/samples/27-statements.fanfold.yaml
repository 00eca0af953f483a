fanfold: 1
title: Statements for the agencies
note: |
  A long table goes on over the page under its headings, and each letter counts its own pages. A deeper control
  break gives subtotals inside the letter.
files:
  CONTRACTS: ../data/contracts.csv
  COMPANIES: ../data/companies.csv
transactions:
  - name: STATEMENTS
    file: CONTRACTS
    type: letter
    lookups:
      - { file: COMPANIES, from: AGENCY-ID, to: COMPANY-ID, required: true }
    worksheet:
      - { field: COMPANY, sort: C1 }
      - { field: BOOKED, seq: 1, sort: C2, breakOn: year, heading: Booked }
      - { field: CONTRACT-ID, seq: 2, heading: Contract }
      - { field: GUESTS, seq: 3, heading: Guests }
      - { field: PRICE, seq: 4, heading: Price €, functions: [SUM] }
      - { field: EARNED, define: N7.2, seq: 5, heading: Commission €, functions: [SUM] }
    selection: AGENCY-ID = 11 THRU 13
    calculation: |
      ROUNDED EARNED = PRICE * COMMISSION / 100
    letter:
      header: |
        | **Larkwater Charters** | Statement for {COMPANY} |
        | :-- | --: |
        ---
      text: |
        **{COMPANY}**
        {CITY}
        {COUNTRY}

        ## Commission statement

        Between {MIN(BOOKED):L(9) YYYY} and {MAX(BOOKED):L(9) YYYY} you made {CNT(CONTRACT-ID)} bookings for
        {SUM(GUESTS)} guests. At your rate of {COMMISSION}%, they earn you **€ {SUM(EARNED)}**.

        {TABLE}

        Please tell us within 30 days if your own records differ.
