fanfold: 1
title: Every function, over zeros and empty values
files:
  LOG:
    csv: |
      PORT,DAY,MILES
      Vis,2025-06-01,12.5
      Vis,2025-06-02,0.0
      Vis,2025-06-03,
      Vis,2025-06-04,30.0
      ,2025-06-05,
transactions:
  - name: MILES
    file: LOG
    worksheet:
      - { field: PORT, seq: 1, sort: C1 }
      - { field: DAY, seq: 2, functions: [MIN, MAX] }
      - { field: MILES, seq: 3, functions: [CNT, SUM, TOT, AVG, MIN, MAX, NCNT, NAVG, NMIN, OLD] }
