/** Code page 037: the character of each byte. */
export const CP037 =
  '\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f' +
  '\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f' +
  '\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07' +
  '\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a' +
  ' \xa0âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬' +
  '-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@\'="' +
  'Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤' +
  'µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×' +
  '{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ' +
  '\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f';

/** Where other EBCDIC code pages differ from 037: the bytes in hexadecimal, and their characters. */
export const EBCDIC_VARIANTS: Readonly<Record<string, readonly [string, string]>> = {
  cp273: ['434A4F595A5F636A7CA1B0B5BABBC0CCD0DCE0ECFC', '{Ä!~Ü^[ö§ß¢@¬|ä¦ü}Ö\\]'],
  cp277: ['474A4F5A5B5F676A707B7C809C9E9FA1B0BABBC0D0DC', '}#!¤Å^$ø¦ÆØ@{[]ü¢¬|æå~'],
  cp278: ['43474A4F515A5B5F63676A797B7C9FA1B0B5BABBC0CCD0DCEC', '{}§!`¤Å^#$öéÄÖ]ü¢[¬|ä¦å~@'],
  cp280: ['44484A4F5154585A5F6A797B7C90A1B0B1B5BABBC0CDD0DDE0', '{\\°!]}~é^òù£§[ì¢#@¬|à¦è`ç'],
  cp284: ['494A5A696A7BA1B0BABBBD', '¦[]#ñÑ¨¢^!~'],
  cp285: ['4A5BA1B0B1BABC', '$£‾¢[^~'],
  cp297: ['44484A4F51545A5F6A797B7C90A0A1B0B1B5BABBBDC0D0DDE0', '@\\°!{}§^ùµ£à[`¨¢#]¬|~éè¦ç'],
  cp500: ['4A4F5A5FB0BABB', '[!]^¢¬|'],
  cp871: ['4A4F5A5F797C8C8E9C9EA1ACAEB0BABBBEC0CCD0E0EC', 'þ!ÆÖðÐ`{}]ö@[¢¬|\\Þ~æ´^'],
  cp1047: ['5FADB0BABBBD', '^[¬Ý¨]'],
  cp1140: ['9F', '€'],
  cp1141: ['434A4F595A5F636A7C9FA1B0B5BABBC0CCD0DCE0ECFC', '{Ä!~Ü^[ö§€ß¢@¬|ä¦ü}Ö\\]'],
  cp1142: ['474A4F5A5B5F676A707B7C809C9E9FA1B0BABBC0D0DC', '}#!€Å^$ø¦ÆØ@{[]ü¢¬|æå~'],
  cp1143: ['43474A4F515A5B5F63676A71797B7C9FA1B0B5BABBC0CCD0DCE0EC', '{}§!`€Å^#$ö\\éÄÖ]ü¢[¬|ä¦å~É@'],
  cp1144: ['44484A4F5154585A5F6A797B7C909FA1B0B1B5BABBC0CDD0DDE0', '{\\°!]}~é^òù£§[€ì¢#@¬|à¦è`ç'],
  cp1145: ['494A5A696A7B9FA1B0BABBBD', '¦[]#ñÑ€¨¢^!~'],
  cp1146: ['4A5B9FA1B0B1BABC', '$£€¯¢[^~'],
  cp1147: ['44484A4F51545A5F6A797B7C909FA0A1B0B1B5BABBBDC0D0DDE0', '@\\°!{}§^ùµ£à[€`¨¢#]¬|~éè¦ç'],
  cp1148: ['4A4F5A5F9FB0BABB', '[!]^€¢¬|'],
};
