fanfold: 1
title: Searching by sound and by parts of fields
note: |
  A file's `descriptors` are derived from its fields, for every transaction to search by. A phonetic one finds
  *Nausicaa* and *Zephyros* however they are spelled. A subdescriptor is a part of one field, and a superdescriptor
  joins parts of several.
files:
  YACHTS:
    path: ../data/yachts.csv
    descriptors:
      - { name: YACHT-PH, of: YACHT, phonetic: true }
      - { name: RIG, of: TYPE(1-3) }
      - { name: BASE-YEAR, of: [BASE(1-3), BUILT] }
transactions:
  - name: SEARCH
    file: YACHTS
    worksheet:
      - { field: YACHT, seq: 1, heading: Yacht }
      - { field: RIG, seq: 2, heading: Rig }
      - { field: BASE, seq: 3, heading: Base }
      - { field: BUILT, seq: 4, heading: Built }
      - { field: BASE-YEAR, seq: 5, sort: S1, heading: Base and year }
    selection: |
      YACHT-PH = 'Nosika' OR= 'Sefiros' OR= 'Manyana'
      OR BASE-YEAR = 'Spl2016' THRU 'Spl2018'
