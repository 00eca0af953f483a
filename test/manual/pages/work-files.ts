import { CP037 } from '../../../core/values/ebcdic.ts';
import { notebook, printing, saved } from '../checks.ts';

const COPYBOOK = `       01  CLIENT.
           05  CLIENT-TYPE  PIC 9.
           05  CLIENT-NAME  PIC X(8).
           05  CLIENT-ADDRESS REDEFINES CLIENT-NAME PIC X(8).
`;
const DDM = `DB: 000 FILE: 012  - VEHICLES                         DEFAULT SEQUENCE:

T L DB Name                              F Leng  S D Remark
- - -- --------------------------------  - ----  - - ------------------------
  1 AA MAKE                              A    4
******DDM OUTPUT TERMINATED******
`;

export default {
  files: {
    'stock.txt': 'A0101250           20260131\n',
    'clients.cob': COPYBOOK,
    'clients.dat': Buffer.from([...'2Quay 1  2Quay 2  '].map((character) => CP037.indexOf(character))),
    'VEHICLES.NSD': DDM,
    'vehicles.dat': 'FIAT\nSAAB\n',
  },
  blocks: {
    'copybook:': printing(notebook(), 'FIAT SAAB'),
    '002007': printing(saved('cities.wrk', 'fanfold run cities.wrk --strict'), 'Bonn -1.5 Ulm 20.0'),
  },
};
