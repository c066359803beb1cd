/** A column type, with the values at its edges as GraphQL carries them. */
export interface ColumnType {
  /** As the Prisma schema has it. */
  declared: string;
  /** The SQL type, where the column's is not the one that Prisma would make. */
  real?: string;
  /** Values that must read back as they were written. */
  fits: unknown[];
  /** Values that read back or are refused. */
  doubtful?: unknown[];
  /** Values that the column stores in another spelling or with fewer digits, and what they read back as. */
  becomes?: [given: unknown, shown: unknown][];
  /** SQL for values that another program wrote. */
  foreign?: string[];
  /** The same, for values that GraphQL cannot carry. */
  unshowable?: string[];
  /** Values that rows show, and that a filter refuses. */
  unfilterable?: unknown[];
  /** The same for two values exactly if the column's collation or type takes them to be equal. */
  identity?: (shown: never) => unknown;
  /** Set if the values start alike for longer than a sort looks, so that their keys order them. */
  sortsAsTies?: boolean;
  /** Set if no index can be made on it. */
  unindexed?: boolean;
}

export const each = (base: string, natives: string, type: Omit<ColumnType, 'declared'>): ColumnType[] =>
  natives.split(' ').map((native) => ({ ...type, declared: native === '-' ? base : `${base} @db.${native}` }));

/** Three texts that differ only in their last character, out of order. */
export const alike = (length: number) => ['c', 'a', 'b'].map((last) => 'x'.repeat(length - 1) + last);
export const base64 = (text: string) => Buffer.from(text, 'latin1').toString('base64');
export const nines = (count: number) => '9'.repeat(count);

export const TEXTS = ['', 'a', 'A', 'a ', 'á', 'b', `%_\\'"{,}`, 'NULL', 'ÿ', '€', '😀'];
export const BAD_TEXTS = ['a\0b', '\ud800'];
export const BYTES = ['', '\0', '\0\0', 'a', 'a ', 'A', '\xff'].map(base64);
export const INT4 = [-2147483648, -1, 0, 2147483647];
export const INT8 = ['-9223372036854775808', '0', '9007199254740992', '9007199254740993', '9223372036854775807'];
export const DOUBLES = [-1.7976931348623157e308, -1e-7, 0, 5e-324, 0.1, 0.30000000000000004, 0.3, 2 ** 53 + 2, 1e21];
export const SINGLES = [-3.4e38, 0, 1e-37, 0.1, 0.15, 16777216, 1.2345678];
export const INSTANTS = [
  '1000-01-01T00:00:00.000Z',
  '1582-10-10T12:00:00.000Z',
  '1969-12-31T23:59:59.999Z',
  '1970-01-01T00:00:00.000Z',
  '2038-01-19T03:14:08.001Z',
  '9999-12-31T23:59:59.999Z',
];
export const EARLY_INSTANTS = ['0000-01-01T00:00:00.000Z', '0001-01-01T00:00:00.000Z', '0049-06-01T00:00:00.000Z'];
export const DAYS = ['1000-01-01', '1582-10-10', '1970-01-01', '2024-02-29', '9999-12-31'];
export const EARLY_DAYS = ['0000-01-01', '0001-01-01', '0049-06-01'];
export const clock = (...times: string[]) => times.map((time) => `1970-01-01T${time}Z`);

export const JSONS = [
  ...[0, 1, 1e21, 0.30000000000000004, '1', '', 'é"\\/', 'É"\\/', 'a', 'a ', true, false, 'true', 'null'],
  ...[[], {}, [1], [1, 2], [2, 1], [1, 1, 2], [[1, 2]], [[2, 1]], [null], ['1']],
  ...[{ a: 1 }, { a: [1] }, { a: 1, b: null }, { a: { b: 1, c: 'é' } }, { A: 1 }, { 'a"b.c\\': 1 }, { é: 1 }],
  ...[{ $type: 'DateTime', value: 'x' }, { toJSON: 1 }, { a: 0.30000000000000004 }, { a: 'a/b\n😀' }, { a: '\t\x1f' }],
];
/** For a database whose literals take a backslash as it is. */
export const FOREIGN_JSONS = [
  `'{ "b" : null, "a" : 1.0 }'`,
  `'{"a":{"c":"\\u00e9","b":1e0}}'`,
  `'{"\\u00e9":1}'`,
  `'"\\u00e9\\"\\\\\\/"'`,
  `' [ 1 , 2 ] '`,
  `'{"a":"a\\/b\\n\\ud83d\\uDE00"}'`,
  `'{"a\\u0022b.c\\u005C":1}'`,
  `'["\\u0031"]'`,
  `'{"a":"\\u0009\\u001F"}'`,
  `'1.00'`,
];
