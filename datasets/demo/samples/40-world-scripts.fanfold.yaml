fanfold: 1
title: Booking agents abroad
note: |
  Download this report as a **PDF**. Each script gets a font that has it, and Arabic and Hebrew run from
  right to left. The regions are its bookmarks. The options under `pdf` make it a PDF/A for the archive,
  with its table tagged for screen readers.
files:
  AGENTS:
    csv: |
      REGION,LANGUAGE,AGENT,CITY,BOOKINGS
      Europe,Greek,Ταξίδια Αλκυόνη,Αθήνα,41
      Europe,Polish,Żagle i Słońce,Łódź,12
      Europe,Ukrainian,Вітрила Півдня,Одеса,9
      Middle East,Arabic,رحلات الهلال البحرية,القاهرة,17
      Middle East,Hebrew,מפרשי הכרמל,חיפה,14
      Middle East,Persian,سفرهای دریایی پارس,شیراز,3
      Asia,Hindi,हिन्द समुद्री यात्रा,दिल्ली,11
      Asia,Thai,ล่องเรือน้ำใส,ภูเก็ต,8
      Asia,Chinese,蓝海帆船旅行社,青岛,22
      Asia,Japanese,かもめヨット旅行,横浜,16
      Asia,Korean,바다여행사,부산,7
transactions:
  - name: AGENTS
    file: AGENTS
    worksheet:
      - { field: REGION, seq: 1, sort: C1, heading: Region }
      - { field: LANGUAGE, seq: 2, heading: Language }
      - { field: AGENT, seq: 3, heading: Agent }
      - { field: CITY, seq: 4, heading: City }
      - { field: BOOKINGS, seq: 5, heading: Bookings, functions: [SUM] }
    options:
      pdf: { author: Sales office, subject: Bookings by agent, keywords: 'agents, bookings', pdfa: true, tagged: true }
