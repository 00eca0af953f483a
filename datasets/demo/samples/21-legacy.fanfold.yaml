fanfold: 1
title: A report as the mainframe printed it
note: |
  The **legacy** option calculates and prints as Super Natural did, to compare with an old report.
  Only the first language prints, `NUMBER` carries without being told to, and the mask cuts the fee's decimals
  and does not round them. The average is cut too. Turn it off under **Options** to see each difference.
files:
  SKIPPERS: ../data/skippers.json
transactions:
  - name: OLD
    file: SKIPPERS
    worksheet:
      - { field: NUMBER, define: N2, seq: 1, heading: No. }
      - { field: SURNAME, seq: 2, heading: Skipper }
      - { field: LANGUAGES, seq: 3, heading: Speaks }
      - { field: WEEKS(2), seq: 4, heading: Second season's weeks, functions: [AVG] }
      - { field: FEE(2), seq: 5, heading: Fee €, mask: "ZZ,ZZ9" }
    calculation: NUMBER = NUMBER + 1
    options: { legacy: true }
