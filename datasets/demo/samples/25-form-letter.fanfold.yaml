fanfold: 1
title: A letter to each skipper
note: |
  `letter` holds a text with fields in braces, and prints it once for each record. A mask goes after a colon.
  A `?` leaves the line out where its field is empty, as for a skipper with no languages or seasons on file.
files:
  SKIPPERS: ../data/skippers.json
transactions:
  - name: INVITATION
    file: SKIPPERS
    type: letter
    worksheet:
      - { field: SURNAME, sort: S1 }
      - { field: MEETING, define: D, input: true, default: 2026-03-21 }
    letter: |
      # Larkwater Charters
      ---

      {FIRST-NAME} {SURNAME}
      {STREET}
      {CITY}
      {COUNTRY}

      | {*DATX:ZD L(9) YYYY} |
      | --: |

      **The skippers' meeting in {BASE}**

      Dear {FIRST-NAME},

      The new season is close, and we would like to see you at our base in {BASE} on
      **{MEETING:N(9), ZD L(9)}**. We start at ten with the safety briefing, and end
      with dinner on the quay. Please bring your licence, *{LICENCE}*.

      You have sailed {SUM(WEEKS)?} weeks for us since {MIN(YEAR)}, and we are grateful for every one of them.

      Please check what we have on file, and tell us if anything has changed:

      - Your base is {BASE}.
      - You can brief guests in {LANGUAGES?}.
      - You live in {CITY}, {COUNTRY}.

      Fair winds,



      Marta Kolar
      *Head of fleet*
