import {
  alike,
  BAD_TEXTS,
  base64,
  BYTES,
  type ColumnType,
  DOUBLES,
  EARLY_INSTANTS,
  FOREIGN_JSONS,
  INSTANTS,
  INT4,
  INT8,
  JSONS,
  nines,
  TEXTS,
} from './column-type.js';

/** SQLite has no native types, and any column can hold any value. */
export const SQLITE_TYPES: ColumnType[] = [
  { declared: 'String', fits: [...TEXTS, '1', '01', ...alike(9000)], doubtful: BAD_TEXTS, foreign: ['1', '1.5'] },
  {
    declared: 'Boolean',
    fits: [false, true],
    foreign: ["'t'", "'f'", "'true'", "'FALSE'", "'T'", "'Y'", "'N'", '2', '-1'],
  },
  { declared: 'Int', fits: INT4, unshowable: ['9007199254740992', '9007199254740993', '1.5', "'many'", "''"] },
  { declared: 'BigInt', fits: INT8, doubtful: ['9223372036854775808'], unshowable: ['1.5', "'many'"] },
  { declared: 'Float', fits: DOUBLES, foreign: ['1', '-0.0'], unshowable: ['9e999', "'many'"] },
  {
    declared: 'Decimal',
    fits: ['-0.1', '0', '0.1', '123456789.012345'],
    becomes: [[`0.${nines(30)}`, '1']],
    foreign: ['9007199254740992', '9007199254740993'],
    unshowable: ["'many'"],
  },
  {
    declared: 'DateTime',
    fits: INSTANTS,
    doubtful: EARLY_INSTANTS,
    foreign: [
      '0',
      '-1',
      "'1970-01-01 00:00:00'",
      "'1970-01-01'",
      "'1970-01-01T02:00:00+02:00'",
      "'2024-01-01T00:00:00.123456Z'",
      "'soon'",
    ],
  },
  {
    declared: 'Json',
    fits: JSONS,
    doubtful: BAD_TEXTS,
    foreign: FOREIGN_JSONS,
    unshowable: ["'{broken'"],
    unindexed: true,
  },
  { declared: 'Bytes', fits: [...BYTES, ...alike(2000).map(base64)], foreign: ["'a'"] },
  { declared: 'Mood', fits: ['CALM', 'WILD', 'DULL'], unshowable: ["'odd'"] },

  {
    declared: 'String',
    real: 'TEXT COLLATE NOCASE',
    fits: ['a', 'A', 'b', 'C'],
    identity: (text: string) => text.toLowerCase(),
  },
  { declared: 'Boolean', real: 'TEXT', fits: [false, true], foreign: ["'t'", "'f'"] },
];
