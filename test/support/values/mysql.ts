import {
  alike,
  BAD_TEXTS,
  base64,
  BYTES,
  clock,
  type ColumnType,
  DAYS,
  DOUBLES,
  each,
  EARLY_DAYS,
  EARLY_INSTANTS,
  FOREIGN_JSONS,
  INSTANTS,
  INT4,
  INT8,
  JSONS,
  nines,
  SINGLES,
  TEXTS,
} from './column-type.js';

/** As the default collations compare. */
const folded = (text: string) =>
  text
    .normalize('NFD')
    .replace(/\p{Mark}/gu, '')
    .toLowerCase()
    .replace(/ +$/, '');
const text = { doubtful: BAD_TEXTS, identity: folded };
const MICROSECONDS = ['2024-01-01T00:00:00.000001Z', '2024-01-01T00:00:00.000999Z'];
const ZERO_DATES = ["'0000-00-00'", "'2024-00-00'", "'2024-02-00'"];

const integers = (native: string, bits: number): ColumnType[] => [
  ...each('Int', native, { fits: [-(2 ** (bits - 1)), 0, 2 ** (bits - 1) - 1], doubtful: INT4 }),
  ...each('Int', `Unsigned${native}`, {
    fits: [0, Math.min(2 ** bits, 2 ** 31) - 1],
    doubtful: INT4,
    unshowable: bits === 32 ? ['4294967295'] : [],
  }),
];

export const MYSQL_TYPES: ColumnType[] = [
  ...each('String', '- TinyText', { ...text, fits: TEXTS, doubtful: [...BAD_TEXTS, 'é'.repeat(192)], unindexed: true }),
  ...each('String', 'VarChar(700)', { ...text, fits: ['a', ...alike(700)] }),
  ...each('String', 'VarChar(1000)', {
    ...text,
    fits: [...alike(1000), ...alike(900).map((own) => own.replaceAll('x', '語'))],
    unindexed: true,
  }),
  ...each('String', 'Text MediumText LongText', {
    ...text,
    fits: [...TEXTS, ...alike(600), ...alike(2048)],
    unindexed: true,
  }),
  { declared: 'String @db.Text', fits: ['a', ...alike(9000), 'z'], sortsAsTies: true, unindexed: true },
  ...each('String', 'Char(3)', { ...text, fits: ['', 'abc', 'ABC', ' a'], doubtful: ['abcd'], becomes: [['b ', 'b']] }),
  ...each('Boolean', '- TinyInt', { fits: [false, true], foreign: ['2', '-1'] }),
  ...each('Boolean', 'UnsignedTinyInt', { fits: [false, true], foreign: ['255'] }),
  ...each('Boolean', 'Bit(1)', { fits: [false, true] }),
  { declared: 'Boolean', real: 'BIT(1)', fits: [false, true] },
  { declared: 'Boolean', real: 'VARCHAR(5)', fits: [false, true], foreign: ["'Y'", "'N'", "'t'", "'False'", "'2'"] },
  ...integers('TinyInt', 8),
  ...integers('SmallInt', 16),
  ...integers('MediumInt', 24),
  ...integers('Int', 32),
  ...each('Int', 'Year', { fits: [1901, 2000, 2155], doubtful: [-1, 0, 1, 69, 70, 1900, 2156] }),
  ...each('BigInt', '- BigInt', { fits: INT8, doubtful: ['9223372036854775808'] }),
  ...each('BigInt', 'UnsignedBigInt', {
    fits: [...INT8.slice(1), '18446744073709551614', '18446744073709551615'],
    doubtful: ['-1'],
  }),
  ...each('Float', '- Double', { fits: DOUBLES }),
  ...each('Float', 'Float', { fits: SINGLES, doubtful: [1e39, 1e-46], becomes: [[16777217, 16777216]] }),
  ...each('Decimal', '-', {
    fits: [`-${nines(35)}.${nines(30)}`, '0', `0.${'0'.repeat(29)}1`],
    doubtful: [nines(36), nines(200)],
    becomes: [[`0.${'0'.repeat(50)}1`, '0']],
  }),
  ...each('Decimal', 'Decimal(65,0)', {
    fits: [`-${nines(65)}`, nines(36), `${nines(64)}8`, nines(65)],
    doubtful: [nines(66)],
    becomes: [
      [`${nines(36)}.4`, nines(36)],
      [`${nines(65)}.1`, nines(65)],
    ],
  }),
  ...each('Decimal', 'Decimal(5,2)', {
    fits: ['-999.99', '1', '1.01'],
    doubtful: ['999.995'],
    becomes: [
      ['1.005', '1.01'],
      [`1.${'0'.repeat(70)}1`, '1'],
    ],
  }),
  ...each('DateTime', '-', { fits: INSTANTS, doubtful: EARLY_INSTANTS, unshowable: ZERO_DATES }),
  ...each('DateTime', 'DateTime(6)', { fits: [...MICROSECONDS, '9999-12-31T23:59:59.999999Z'] }),
  ...each('DateTime', 'Timestamp(6)', {
    fits: ['1970-01-01T00:00:01.000Z', ...MICROSECONDS],
    doubtful: INSTANTS,
    unshowable: ZERO_DATES.slice(0, 1),
  }),
  ...each('DateTime', 'Date', { fits: DAYS, doubtful: EARLY_DAYS, unshowable: ZERO_DATES }),
  ...each('DateTime', 'Time(6)', {
    fits: clock('00:00:00.000', '00:00:00.000001', '23:59:59.999999'),
    unshowable: ["'-00:00:01'", "'838:59:59'", "'24:00:00'"],
  }),
  ...each('Json', '- Json', {
    fits: JSONS,
    doubtful: BAD_TEXTS,
    foreign: FOREIGN_JSONS.map((sql) => sql.replaceAll('\\', '\\\\')),
    unindexed: true,
  }),
  ...each('Bytes', '- Blob MediumBlob LongBlob', { fits: [...BYTES, ...alike(2000).map(base64)], unindexed: true }),
  ...each('Bytes', 'TinyBlob VarBinary(2)', { fits: BYTES, doubtful: alike(256).map(base64), unindexed: true }),
  ...each('Bytes', 'Binary(2)', {
    fits: ['\0\0', 'a\0', '\xff\xff'].map(base64),
    doubtful: [base64('abc')],
    becomes: [[base64('b'), base64('b\0')]],
  }),
  ...each('Bytes', 'Bit(12)', {
    fits: ['\0\0', '\0\x01', '\x01\0', '\x0f\xff'].map(base64),
    doubtful: [base64('\xff\xff')],
  }),
  { declared: 'Mood', fits: ['CALM', 'WILD', 'DULL'], unshowable: ["'odd'"] },

  {
    declared: 'Mood',
    real: "ENUM('DULL', 'extra', 'WILD', 'calm one')",
    fits: ['CALM', 'WILD', 'DULL'],
    unshowable: ["'odd'", "'extra'"],
  },
  { declared: 'Mood', real: 'VARCHAR(9)', fits: ['CALM', 'WILD', 'DULL'], unshowable: ["'odd'", "'other'"] },
  {
    declared: 'String',
    real: "ENUM('sun', 'rain', '1', 'fog')",
    fits: ['sun', 'rain', '1', 'fog'],
    doubtful: ['snow', '2'],
    foreign: ["'odd'"],
  },
  {
    declared: 'String',
    real: "SET('z', 'b', 'a')",
    fits: ['', 'z', 'a', 'b', 'z,a', 'z,b,a'],
    doubtful: ['c', '3'],
    becomes: [['a,b', 'b,a']],
  },
  {
    declared: 'String',
    real: 'VARCHAR(8) CHARACTER SET latin1',
    ...text,
    fits: ['a', 'A', 'b', '€'],
    doubtful: ['😀', 'Ā'],
  },
  {
    declared: 'String',
    real: 'VARCHAR(8) CHARACTER SET cp1251',
    ...text,
    fits: ['a', 'я', '?'],
    doubtful: ['😀', 'é'],
  },
  { declared: 'String', real: 'VARCHAR(8) COLLATE utf8mb4_bin', fits: TEXTS, identity: (own: string) => own.trimEnd() },
  { declared: 'Int', real: 'TINYINT(1)', fits: [-128, 2, 127], doubtful: [128] },
  { declared: 'Int', real: 'INT(5) UNSIGNED ZEROFILL', fits: [0, 7, 2147483647], doubtful: [-1] },
  {
    declared: 'BigInt',
    real: 'BIGINT UNSIGNED',
    fits: INT8.slice(1),
    doubtful: ['-1'],
    foreign: ['18446744073709551614', '18446744073709551615'],
  },
  { declared: 'Float', real: 'FLOAT(7,2)', fits: [0, 0.1, 1.15], doubtful: [1e9] },
  { declared: 'Decimal', real: 'DECIMAL(60,2)', fits: [nines(58), `${nines(57)}8`, '0.01'] },
];
