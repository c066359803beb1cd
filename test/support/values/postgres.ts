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

const UUIDS = ['00000000-0000-0000-0000-000000000000', 'ffffffff-ffff-ffff-ffff-ffffffffffff'];
const ODD_TIMES = ["'infinity'", "'-infinity'", "'0044-03-15 BC'", "'20000-01-01'"];
const MICROSECONDS = ['2024-01-01T00:00:00.000001Z', '2024-01-01T00:00:00.000999Z', '9999-12-31T23:59:59.999999Z'];
const ignoringCase = (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

export const POSTGRES_SETUP = [
  `CREATE TYPE weather AS ENUM ('sun', 'rain', 'fog')`,
  `CREATE DOMAIN short_code AS varchar(3) CHECK (VALUE <> 'no')`,
];

export const POSTGRES_TYPES: ColumnType[] = [
  ...each('String', '- Text', { fits: [...TEXTS, ...alike(9000)], doubtful: BAD_TEXTS, unindexed: true }),
  ...each('String', 'VarChar(8)', { fits: TEXTS, doubtful: [...BAD_TEXTS, 'ninechars', 'a'.padEnd(9)] }),
  ...each('String', 'Char(3)', {
    fits: ['abc', 'ABC', 'a  ', '   '],
    doubtful: ['abcd'],
    becomes: [['b', 'b  ']],
    identity: (text: string) => text.trimEnd(),
  }),
  ...each('String', 'Citext', { fits: TEXTS, doubtful: BAD_TEXTS, identity: ignoringCase }),
  ...each('String', 'Bit(3)', { fits: ['000', '011', '111'], doubtful: ['', '1', '1111', 'x1f'] }),
  ...each('String', 'VarBit(4)', { fits: ['', '0', '00', '1', '1111'], doubtful: ['11111', '2'] }),
  ...each('String', 'Uuid', { fits: UUIDS, doubtful: ['', 'x'], becomes: [['F'.repeat(32), UUIDS[1]]] }),
  ...each('String', 'Inet', {
    fits: ['0.0.0.0/0', '10.0.0.1', '10.0.0.1/8', '9.255.255.255', '::1', 'ffff::/16'],
    doubtful: ['10.0.0.1/33', '::1/129', 'fe80::1%eth0', 'host'],
    becomes: [['10.0.0.2/32', '10.0.0.2']],
  }),
  ...each('String', 'Xml', { fits: ['<a/>', '<a></a>', 'text', ''], doubtful: ['<a>', '&'], unindexed: true }),
  ...each('Boolean', '- Boolean', { fits: [false, true] }),
  ...each('Int', '- Integer', { fits: INT4 }),
  ...each('Int', 'SmallInt', { fits: [-32768, 0, 32767], doubtful: INT4 }),
  ...each('Int', 'Oid', { fits: [0, 2147483647], doubtful: [-1], unshowable: ['4294967295'] }),
  ...each('BigInt', '- BigInt', { fits: INT8, doubtful: ['9223372036854775808'] }),
  ...each('Float', '- DoublePrecision', { fits: DOUBLES, foreign: ["'-0'"], unshowable: ["'NaN'", "'-Infinity'"] }),
  ...each('Float', 'Real', {
    fits: SINGLES,
    doubtful: [1e39, 1e-46],
    becomes: [[16777217, 16777216]],
    unshowable: ["'NaN'"],
  }),
  ...each('Decimal', '-', { fits: [`-${nines(35)}.${nines(30)}`, '0', `0.${'0'.repeat(29)}1`], doubtful: [nines(36)] }),
  ...each('Decimal', 'Decimal(65,0)', {
    fits: [`-${nines(65)}`, nines(36), `${nines(64)}8`, nines(65)],
    doubtful: [nines(66)],
  }),
  ...each('Decimal', 'Decimal(5,2)', {
    fits: ['-999.99', '1', '1.01'],
    doubtful: ['999.995'],
    becomes: [['1.005', '1.01']],
    foreign: ["'NaN'"],
    unfilterable: ['NaN'],
  }),
  ...each('Decimal', 'Money', {
    fits: ['-92233720368547758.08', '0', '0.01', '92233720368547758.07'],
    doubtful: ['92233720368547758.08'],
    becomes: [['0.014', '0.01']],
  }),
  ...each('DateTime', '- Timestamptz(3)', { fits: INSTANTS, doubtful: EARLY_INSTANTS, unshowable: ODD_TIMES }),
  ...each('DateTime', 'Timestamp(6) Timestamptz(6)', {
    fits: [INSTANTS[0], ...MICROSECONDS],
    doubtful: EARLY_INSTANTS,
  }),
  ...each('DateTime', 'Timestamp(0)', {
    fits: INSTANTS.slice(0, 2),
    becomes: [
      ['9999-12-31T23:59:59.999Z', '9999-12-31T23:59:59.000Z'],
      ['2024-01-01T00:00:00.500Z', '2024-01-01T00:00:01.000Z'],
    ],
  }),
  ...each('DateTime', 'Date', { fits: DAYS, doubtful: EARLY_DAYS, unshowable: ODD_TIMES }),
  ...each('DateTime', 'Time(6)', {
    fits: clock('00:00:00.000', '00:00:00.000001', '23:59:59.999999'),
    unshowable: ["'24:00'"],
  }),
  ...each('DateTime', 'Time(0)', {
    fits: clock('00:00:00.000', '23:59:59.000'),
    becomes: [clock('23:59:59.900', '23:59:59.000') as [string, string]],
  }),
  ...each('DateTime', 'Timetz(3)', {
    fits: clock('00:00:00.000', '12:00:00.000', '23:59:59.999'),
    foreign: ["'12:00+05'", "'11:00-03'"],
  }),
  ...each('Json', '- JsonB Json', { fits: JSONS, doubtful: BAD_TEXTS, foreign: FOREIGN_JSONS, unindexed: true }),
  ...each('Bytes', '- ByteA', { fits: [...BYTES, ...alike(2000).map(base64)] }),
  { declared: 'Mood', fits: ['CALM', 'WILD', 'DULL'] },

  { declared: 'String', real: 'citext', fits: TEXTS, identity: ignoringCase },
  { declared: 'String', real: 'point', fits: ['(1,2)', '(10,0)', '(2,0)'], doubtful: ['x'], unindexed: true },
  { declared: 'String', real: 'weather', fits: ['sun', 'rain', 'fog'], doubtful: ['snow', ''] },
  { declared: 'String', real: 'short_code', fits: ['a', 'abc'], doubtful: ['no', 'abcd'] },
  { declared: 'String', real: 'uuid', fits: UUIDS, doubtful: ['x'] },
  { declared: 'String', real: 'cidr', fits: ['10.0.0.0/8', '9.0.0.0/8'], doubtful: ['10.0.0.1/8', 'x'] },
  { declared: 'String', real: 'macaddr', fits: ['00:00:00:00:00:00', 'ff:ff:ff:ff:ff:ff'], doubtful: ['x'] },
  { declared: 'Mood', real: 'varchar(9)', fits: ['CALM', 'WILD'], unshowable: ["'odd'"] },
  { declared: 'Int', real: 'int2', fits: [-32768, 32767], doubtful: INT4 },
  { declared: 'Int', real: 'int8', fits: INT4, unshowable: ['9007199254740992', '9007199254740993'] },
  { declared: 'Float', real: 'numeric(30,20)', fits: [0, 0.1, 0.30000000000000004, 0.3], doubtful: [1e21] },
  {
    declared: 'Decimal',
    real: 'numeric',
    fits: [nines(200), `0.${nines(200)}`],
    foreign: ['1e400', '1.0', '1.00'],
    unfilterable: ['1'.padEnd(401, '0')],
  },
  { declared: 'DateTime', real: 'date', fits: INSTANTS.slice(0, 1).concat(INSTANTS[3]) },
  ...each('Int[]', '-', {
    fits: [[], [0], [0, 0], INT4],
    foreign: ["'[2:2]={0}'"],
    unshowable: ["'{1,NULL}'", "'{{1},{2}}'"],
  }),
  ...each('String[]', '-', { fits: [[], [''], ['NULL'], TEXTS.slice(0, 9)], doubtful: [BAD_TEXTS] }),
  ...each('Float[]', '-', { fits: [[0.3], [0.30000000000000004], DOUBLES] }),
  ...each('Decimal[]', 'Decimal(65,0)', { fits: [[nines(65)], [`${nines(64)}8`]] }),
  ...each('DateTime[]', 'Timestamptz(6)', { fits: [INSTANTS, MICROSECONDS] }),
];

/** With its operators out of reach, citext compares as text does. */
export const HIDDEN_CITEXT: ColumnType[] = [
  { declared: 'String @db.Citext', fits: TEXTS },
  { declared: 'String[] @db.Citext', fits: [['a'], ['A'], TEXTS] },
  { declared: 'String', real: 'citext', fits: TEXTS },
];
export const HIDE_CITEXT = ['CREATE SCHEMA addons', 'ALTER EXTENSION citext SET SCHEMA addons'];
