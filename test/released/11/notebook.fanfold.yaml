fanfold: 1
title: Charter income
note: A notebook with **many keys**, and its data in its own text.
files:
  BOOKING:
    description: One record for each charter
    csv: |
      Exported on 1 March
      No;Harbour;Yacht;Start;Weeks;Paid
      007;Split;Bora;03.05.2025;2;2900,00
      008;Kos;Meltemi;10.05.2025;1;1000,50
      009;Split;Jugo;05.07.2025;3;5698,50
      010;Åre;Bora;02.08.2025;1;0,00
      011;Kos;Jugo;09.08.2025;2;3799,00
      012;Split;Bora;04.10.2025;9;100,00
      End of export
    delimiter: ';'
    header: true
    skip: 1
    footer: 1
    decimal: ','
    dates: dmy
    fields:
      - { name: No, format: A3, key: true, heading: Number, description: The contract's number }
      - { name: Paid, format: N5.2, mask: 'ZZ,ZZ9.99' }
    descriptors:
      - { name: SOUND, of: Yacht, phonetic: true }
      - { name: PLACE-NO, of: [Harbour(1-3), No] }
    remembered: { No: A3, Harbour: A5, Yacht: A7, Start: D, Weeks: N1, Paid: N5.2 }
  PRICE:
    csv: |
      Boat,Weekly
      Bora,1450.00
      Jugo,1899.50
      Meltemi,2100.00
  AGENT:
    csv: |
      Port,Agent
      Splitska,Adria
      Kos,Aegean
      Kos town,Dodeka
transactions:
  - name: INCOME
    title: Income by harbour
    note: A list with a lookup, a calculation, logic and an input.
    file: BOOKING
    lookups:
      - { file: PRICE, from: Yacht, to: Boat, required: true }
    worksheet:
      - { field: Harbour, seq: 1, sort: C1 }
      - { field: Yacht, seq: 2A, sort: S2, suppressIdentical: true }
      - { field: No, seq: 2B }
      - { field: Start, seq: 3, sort: SD3, mask: DD.MM.YY }
      - { field: GROSS, define: N7.2, seq: 4, heading: Gross €, functions: { 1: [SUM], grand: [SUM, AVG] }, arithmetic: +1 }
      - { field: Paid, seq: 5, printZero: false, functions: [SUM], arithmetic: -1 }
      - { field: OWED, define: N7.2, seq: 6, decimals: 0, length: 6, arithmetic: =1 }
      - { field: SO-FAR, define: N3, seq: 7, carry: true, default: 0 }
      - { field: SIGN, define: A2, seq: 8, of: Yacht, offset: 1 }
      - { field: LEAST, define: N2, input: true, default: 1 }
    selection: Weeks >= LEAST AND Start = D'2025-01-01' THRU D'2025-12-31'
    calculation: |
      ROUNDED GROSS = Weeks * Weekly
      SO-FAR = SO-FAR + Weeks
    logic: IF Weeks > 8 THEN REJECT
    options: { collation: sv, pageSize: 24, lineSize: 100, paper: letter, orientation: landscape, csv: { delimiter: ';' } }
  - name: AGENTS
    file: BOOKING
    type: vertical
    link: { file: AGENT, from: Harbour, to: Port, positions: [1, 3], prefix: true }
    selection: SOUND = 'Meltemmy'
    worksheet:
      - { field: PLACE-NO, seq: 1 }
      - { field: Agent, seq: 2 }
      - { field: Paid, seq: 3, functions: [SUM] }
    options: { outerLoop: true, decimal: ',', limit: 100 }
  - name: QUARTERS
    file: BOOKING
    type: tabular
    tabular:
      control: [{ field: Harbour }]
      analyze: Paid
      functions: [SUM]
      across: { field: Start, breakOn: quarter }
  - name: BY-YACHT
    file: BOOKING
    level: summary
    worksheet:
      - { field: Yacht, seq: 1, sort: C1 }
      - { field: Paid, seq: 2, functions: [CNT, SUM] }
    chart: bar
  - name: BEST
    file: BY-YACHT
    worksheet:
      - { field: Yacht, seq: 1 }
      - { field: Paid-SUM, seq: 2, sort: SD1 }
    options: { top: 2, pdf: { author: Charter office, tagged: true } }
  - name: DESIGNED
    file: BOOKING
    worksheet:
      - { field: Harbour, seq: 1, sort: C1 }
      - { field: Yacht, seq: 2 }
      - { field: Paid, seq: 3, functions: [SUM] }
    layout:
      look: ledger
      title: [{ text: 'Payments on {*DATX}', bold: true }]
      headers:
        1: [{ text: '{Harbour}: {CNT(Yacht)} booked', color: blue }]
      list:
        - { field: Yacht, column: 3, length: 12 }
        - { field: Paid, column: 20, length: 10, when: [{ if: Paid = 0, color: red }] }
      footers:
        1:
          - { rule: thin, column: 20 }
          - { line: 2, text: 'All of {Harbour}' }
          - { field: Paid, function: SUM }
      pageFooter: [{ text: 'Page {*PAGE-NUMBER}', align: center }]
      carryForward: grand
      continued: true
  - name: REMINDER
    file: BOOKING
    selection: Paid = 0
    letter: |
      # Contract {No}

      Your week on the **{Yacht}** starts in {Harbour} on {Start:ZD L(9) YYYY}.
    options: { language: de, dates: dmy }
