fanfold: 1
title: Repairs on a narrow slip
files:
  JOBS:
    csv: |
      YARD,WORK,COST
      North,Replace the standing rigging and tune the mast,4200.00
      North,Antifouling,640.50
      South,"Sail repair: main, genoa and the storm jib that tore off Cape Hurry in the autumn gale, with new battens and a new bag for each of the three",1310.00
transactions:
  - name: REPAIRS
    file: JOBS
    options: { lineSize: 34, pageSize: 16 }
    worksheet:
      - { field: YARD, seq: 1, sort: C1 }
      - { field: WORK, seq: 2 }
      - { field: COST, seq: 3, functions: [SUM] }
