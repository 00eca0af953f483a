// The keys that describe fixed records.
import * as z from 'zod';
import { MAX_RECORD_BYTES } from '../values/work-header.ts';
import { choice, flag, name, text, whole } from './scalars.ts';

export const workFieldKeys = {
  position: whole(1, MAX_RECORD_BYTES).optional().describe("The field's first byte in a fixed record, from 1."),
  bytes: whole(1, MAX_RECORD_BYTES).optional().describe('Its size there, if the format does not tell.'),
  storage: choice(['zoned', 'packed', 'binary', 'text'], 'a way to store a number or a date').optional(),
  sign: choice(
    ['trailing', 'leading', 'trailing-separate', 'leading-separate', 'none'],
    'a place for a sign',
  ).optional(),
  occurs: whole(1, MAX_RECORD_BYTES).optional().describe('How many occurrences every fixed record has room for.'),
};

export const workKeys = {
  work: flag.optional().describe('The file has fixed records, which fields, a copybook or a DDM describes.'),
  copybook: name.optional().describe('The path of a COBOL copybook.'),
  ddm: name.optional().describe('The path of a Natural DDM (.NSD).'),
  redefines: z.array(name).optional().describe("Which of a copybook's alternatives and 01 levels are read."),
  records: choice(['lines', 'fixed', 'rdw', 'variable'], 'a record structure').optional(),
  recordLength: whole(1, MAX_RECORD_BYTES).optional().describe('In bytes, if not the length of the layout.'),
  recordType: z
    .strictObject({ field: name, values: z.array(text) })
    .optional()
    .describe('Reads only the records that have one of these values in this field.'),
  skipStart: whole(0).optional().describe('Bytes to pass over before the first record.'),
  skipEnd: whole(0).optional().describe('Bytes to pass over after the last record.'),
  byteOrder: choice(['big', 'little'], 'a byte order').optional(),
  floats: choice(['ieee', 'ibm'], 'a kind of floating point').optional(),
};
