fanfold: 1
title: Weeks at sea, quarter by quarter
note: |
  Lines put time along the axis, here the table's columns, and draw a line for each of its rows. A line breaks
  where the table has no figure. Change the quarter to a month, and the axis labels only as many as have room.
files:
  CRUISES: ../data/cruises.csv
  YACHTS: ../data/yachts.csv
transactions:
  - name: SEASONS
    file: CRUISES
    lookups:
      - { file: YACHTS, from: YACHT-ID, to: YACHT-ID }
    type: tabular
    worksheet:
      - { field: BASE, heading: Base }
      - { field: START-DATE, heading: Start }
      - { field: WEEKS, heading: Weeks }
    tabular:
      control:
        - { field: BASE }
      analyze: WEEKS
      across: { field: START-DATE, breakOn: quarter }
    chart: { type: line, title: Weeks chartered from each base }
