export const DDM = `DB: 001 FILE: 007  - STAFF                            DEFAULT SEQUENCE:
TYPE: ADABAS

T L DB Name                              F Leng  S D Remark
- - -- --------------------------------  - ----  - - ------------------------
*      Generated for the payroll
  1 AA ID                                N  2.0    D
       HD=STAFF/NUMBER
       EM=Z9
G 1 AB PERSON
  2 AC NAME                              A    3  N   Family name
*      as on the passport
M 2 AD LANG                              A    2  N
P 1 AE INCOME
  2 AF PAY                               P  2,1  N
M 2 AG BONUS                             N    1  N
  1 AH ACTIVE                            L    1
  1 S1 ID-NAME                           A    5  N S
*      -------- SOURCE FIELD(S) -------
******DDM OUTPUT TERMINATED******
`;

export const COPYBOOK = `       01  SALE.
           05  KIND        PIC X.
           05  ITEM        PIC X(4).
           05  CODE REDEFINES ITEM PIC 9(4).
           05  PRICE       PIC S9(3)V99 COMP-3.
           05  PARTS       PIC 9.
           05  SIZES       PIC 99 OCCURS 2 DEPENDING ON PARTS.
`;
